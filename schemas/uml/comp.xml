<?xml version="1.0" encoding="UTF-8"?>
<!-- Version 2 is a draft for Level 3 Version 2 core. It takes id and name from core's SBase. -->
<package name="comp" fullname="Hierarchical Model Composition" number="250" offset="1000000"
    version="2" required="true" xmlns:sf="urn:sbmlforge:schema" sf:default="V1"
    sf:doc="Models built from other models, by instantiating, deleting and replacing."
    sf:rules="attributes=comp-10102 elements=comp-10102 unique.SId=comp-10301
              unique.PortSId=comp-10303 type.SId=comp-10304@V1 type.PortSId=comp-10304@V1
              type.SId=10310@V2 type.PortSId=10310@V2"
    sf:requiredRules="missing=comp-20201 type=comp-20202 value=comp-20212">
  <versions>
    <pkgVersion level="3" version="1" pkg_version="2" sf:versions="V1-V2"
        sf:namespace="http://www.sbml.org/sbml/level3/version2/comp/version2@V2">
      <elements>
        <element name="ModelDefinition" typeCode="SBML_COMP_MODELDEFINITION" baseClass="Model"
            hasListOf="true" hasChildren="true" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="A model that takes effect only where a submodel instantiates it.">
          <sf:listOf sf:doc="The models that a document offers for instantiation."
              sf:rules="empty=comp-20206 elements=comp-20207 attributes=comp-20209"/>
        </element>

        <element name="ExternalModelDefinition" typeCode="SBML_COMP_EXTERNALMODELDEFINITION"
            baseClass="SBase" hasListOf="true" hasChildren="false" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="A local name for a model that another document holds."
            sf:rules="coreAttributes=comp-20301 elements=comp-20302 attributes=comp-20303">
          <attributes>
            <attribute name="id" required="true" type="SId" abstract="false" sf:unqualified="V2"
                sf:rules="unique=none missing=comp-20301@V2"
                sf:doc="The id by which submodels of this document name the model."/>
            <attribute name="name" required="false" type="string" abstract="false"
                sf:unqualified="V2" sf:doc="A name for people to read."/>
            <attribute name="source" required="true" type="anyURI" abstract="false"
                sf:doc="The other document, as a URI. A relative one starts from this document."/>
            <attribute name="modelRef" required="false" type="SIdRef" abstract="false"
                sf:rules="type=comp-20308"
                sf:doc="The id of a model in the other document; its main model if left out."/>
            <attribute name="md5" required="false" type="string" abstract="false"
                sf:doc="The checksum that the other document had when it was chosen."/>
          </attributes>
          <sf:listOf sf:doc="The models that a document takes from other documents."
              sf:rules="empty=comp-20206 elements=comp-20208 attributes=comp-20210"/>
        </element>

        <element name="Submodel" typeCode="SBML_COMP_SUBMODEL" baseClass="SBase" hasListOf="true"
            hasChildren="true" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="One instance of a model inside another."
            sf:rules="coreAttributes=comp-20601 elements=comp-20602 attributes=comp-20607">
          <attributes>
            <attribute name="id" required="true" type="SId" abstract="false" sf:unqualified="V2"
                sf:rules="missing=comp-20601@V2"
                sf:doc="The id of the instance. Flattening puts it before each id inside."/>
            <attribute name="name" required="false" type="string" abstract="false"
                sf:unqualified="V2" sf:doc="A name for people to read."/>
            <attribute name="modelRef" required="true" type="SIdRef" abstract="false"
                sf:rules="type=comp-20608"
                sf:doc="The id of the model, or external model, to instantiate."/>
            <attribute name="timeConversionFactor" required="false" type="SIdRef"
                element="Parameter" abstract="false" sf:rules="type=comp-20613 target=comp-20622"
                sf:doc="The parameter that turns the submodel's time into its parent's."/>
            <attribute name="extentConversionFactor" required="false" type="SIdRef"
                element="Parameter" abstract="false" sf:rules="type=comp-20614 target=comp-20623"
                sf:doc="The parameter that turns the submodel's extent into its parent's."/>
            <attribute name="deletion" required="false" type="lo_element" element="Deletion"
                abstract="false" sf:rules="repeated=comp-20603"
                sf:doc="What this instance leaves out."/>
          </attributes>
          <sf:listOf sf:doc="The instances inside a model."
              sf:rules="empty=comp-20502 elements=comp-20503 attributes=comp-20505"/>
        </element>

        <element name="SBaseRef" typeCode="SBML_COMP_SBASEREF" baseClass="SBase" hasListOf="false"
            hasChildren="true" hasMath="false" abstract="false" childrenOverwriteElementName="false"
            sf:doc="A pointer to one element of a model, by exactly one of four kinds of id."
            sf:rules="elements=comp-20710 attributes=comp-20713">
          <attributes>
            <attribute name="portRef" required="false" type="PortSIdRef" abstract="false"
                sf:rules="type=comp-20706" sf:doc="The id of a port that points to the element."/>
            <attribute name="idRef" required="false" type="SIdRef" abstract="false"
                sf:rules="type=comp-20707" sf:doc="The element's id."/>
            <attribute name="unitRef" required="false" type="UnitSIdRef" abstract="false"
                sf:rules="type=comp-20708" sf:doc="The id of a unit definition."/>
            <attribute name="metaIdRef" required="false" type="IDREF" abstract="false"
                sf:rules="type=comp-20709" sf:doc="The element's metaid."/>
            <attribute name="sBaseRef" required="false" type="element" element="SBaseRef"
                abstract="false" sf:field="sbase_ref" sf:aliases="sbaseRef"
                sf:doc="If the element is a submodel: a pointer on into it."/>
          </attributes>
        </element>

        <element name="Port" typeCode="SBML_COMP_PORT" baseClass="SBaseRef" hasListOf="true"
            hasChildren="false" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="An element that a model offers to the models that contain it."
            sf:rules="attributes=comp-20803 coreAttributes=comp-20805@V2">
          <attributes>
            <attribute name="id" required="true" type="PortSId" abstract="false"
                sf:unqualified="V2" sf:rules="missing=comp-20805@V2"
                sf:doc="The id by which other models use the port. Only ports can clash with it."/>
            <attribute name="name" required="false" type="string" abstract="false"
                sf:unqualified="V2" sf:doc="A name for people to read."/>
          </attributes>
          <sf:listOf sf:doc="The interface of a model."
              sf:rules="empty=comp-20502 elements=comp-20504 attributes=comp-20506"/>
        </element>

        <element name="Deletion" typeCode="SBML_COMP_DELETION" baseClass="SBaseRef" hasListOf="true"
            hasChildren="false" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="Removes an element, with all that it contains, from one submodel."
            sf:rules="attributes=comp-20903 coreAttributes=comp-20904@V2">
          <attributes>
            <attribute name="id" required="false" type="SId" abstract="false" sf:unqualified="V2"
                sf:doc="The id by which a replacement, or an outer deletion, names this one."/>
            <attribute name="name" required="false" type="string" abstract="false"
                sf:unqualified="V2" sf:doc="A name for people to read."/>
          </attributes>
          <sf:listOf sf:doc="What a submodel leaves out."
              sf:rules="empty=comp-20604 elements=comp-20605 attributes=comp-20606"/>
        </element>

        <element name="ReplacedElement" typeCode="SBML_COMP_REPLACEDELEMENT" baseClass="SBaseRef"
            hasListOf="true" hasChildren="false" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="Says that its parent takes the place of an element of a submodel."
            sf:rules="attributes=comp-21003 coreAttributes=comp-21011@V2">
          <attributes>
            <attribute name="submodelRef" required="true" type="SIdRef" element="Submodel"
                abstract="false" sf:rules="type=comp-10308 target=comp-21004"
                sf:doc="The submodel that holds the replaced element."/>
            <attribute name="deletion" required="false" type="SIdRef" element="Deletion"
                abstract="false" sf:rules="type=comp-10309 target=comp-21005"
                sf:doc="A deletion that the parent makes up for. It only records the intent."/>
            <attribute name="conversionFactor" required="false" type="SIdRef" element="Parameter"
                abstract="false" sf:rules="type=comp-10310 target=comp-21006"
                sf:doc="The parameter that turns the replaced value into the parent's."/>
          </attributes>
          <sf:listOf sf:doc="The elements of submodels whose place an element takes."
              sf:rules="elements=comp-20102 attributes=comp-20103 empty=comp-20104"/>
        </element>

        <element name="ReplacedBy" typeCode="SBML_COMP_REPLACEDBY" baseClass="SBaseRef"
            hasListOf="false" hasChildren="false" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" sf:rules="attributes=comp-21103"
            sf:doc="Says that an element of a submodel takes the place of its parent.">
          <attributes>
            <attribute name="submodelRef" required="true" type="SIdRef" element="Submodel"
                abstract="false" sf:rules="type=comp-10308 target=comp-21104"
                sf:doc="The submodel that holds the replacement."/>
          </attributes>
        </element>
      </elements>

      <plugins>
        <plugin extensionPoint="SBase" sf:doc="How an element is joined to those of submodels.">
          <references>
            <reference name="ListOfReplacedElements" sf:rules="repeated=comp-20101"
                sf:doc="The elements whose place this one takes."/>
            <reference name="ReplacedBy" sf:rules="repeated=comp-20105"
                sf:doc="The element that takes this one's place."/>
          </references>
        </plugin>
        <plugin extensionPoint="Model" sf:doc="The parts of a model, and its interface.">
          <references>
            <reference name="ListOfSubmodels" sf:rules="repeated=comp-20501"
                sf:doc="The instances of other models inside this one."/>
            <reference name="ListOfPorts" sf:rules="repeated=comp-20501"
                sf:doc="The elements that this model offers to those that contain it."/>
          </references>
        </plugin>
        <plugin extensionPoint="SBMLDocument" sf:doc="The models that submodels can instantiate.">
          <references>
            <reference name="ListOfExternalModelDefinitions" sf:rules="repeated=comp-20211"
                sf:doc="The models that other documents hold."/>
            <reference name="ListOfModelDefinitions" sf:rules="repeated=comp-20205"
                sf:doc="The models that this document holds besides its main one."/>
          </references>
        </plugin>
      </plugins>
    </pkgVersion>
  </versions>
</package>
