<?xml version="1.0" encoding="UTF-8"?>
<package xmlns:sf="urn:sbmlforge:schema" name="multi"
    fullname="Multistate, Multicomponent and Multicompartment Species" number="1400"
    offset="7000000" version="1" required="true"
    sf:rules="namespace=multi-10102 unique.SId=multi-10301 type.SId=multi-10302
      attributes=multi-10102 elements=multi-10102"
    sf:requiredRules="missing=multi-20101 type=multi-20102 value=multi-20103"
    sf:doc="Rule-based models: complexes, patterns and reaction rules.">
  <versions>
    <pkgVersion level="3" version="1" pkg_version="1">
      <!-- Ids with sf:scope are not unique in the model. A reference with sf:local
           names an id of that space if there is one, and otherwise a species type. -->
      <elements>
        <element name="CompartmentReference" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=multi-22003 coreAttributes=multi-22001 elements=multi-22002"
            sf:doc="A part of a composite compartment.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:rules="unique=multi-10310"
                sf:defines="CompartmentReferenceSId" sf:scope="parent"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="compartment" type="SIdRef" element="Compartment" required="true"
                sf:rules="type=multi-10329 target=multi-22004"/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20308 elements=multi-20309">
            <sf:items sf:rules="empty=multi-20307"/>
          </sf:listOf>
        </element>
        <element name="SpeciesType" baseClass="SBase" hasListOf="true" abstract="false"
            sf:abstract="false"
            sf:rules="attributes=multi-20403 coreAttributes=multi-20401 elements=multi-20402"
            sf:doc="The structure that species share: parts, bonds between them, and features.">
          <attributes>
            <attribute name="id" type="SId" required="true"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="compartment" type="SIdRef" element="Compartment" required="false"
                sf:rules="type=multi-10311 target=multi-20404"
                sf:doc="Where entities of this type are found."/>
            <attribute name="speciesFeatureType" type="lo_element" element="SpeciesFeatureType"
                required="false" sf:rules="repeated=multi-20406"/>
            <attribute name="speciesTypeInstance" type="lo_element" element="SpeciesTypeInstance"
                required="false" sf:rules="repeated=multi-20409"/>
            <attribute name="speciesTypeComponentIndex" type="lo_element"
                element="SpeciesTypeComponentIndex" required="false"
                sf:rules="repeated=multi-20412"/>
            <attribute name="inSpeciesTypeBond" type="lo_element" element="InSpeciesTypeBond"
                required="false" sf:rules="repeated=multi-20415"/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20203 elements=multi-20204">
            <sf:items sf:rules="empty=multi-20202"/>
          </sf:listOf>
        </element>
        <element name="BindingSiteSpeciesType" baseClass="SpeciesType"
            sf:rules="attributes=multi-20403 coreAttributes=multi-20401 elements=multi-20402"
            sf:doc="A site that holds at most one bond. It has no parts."/>
        <element name="SpeciesFeatureType" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=multi-20603 coreAttributes=multi-20601 elements=multi-20602"
            sf:doc="A state variable of a species type, such as a phosphorylation.">
          <attributes>
            <attribute name="id" type="SId" required="true" sf:rules="unique=multi-10307"
                sf:defines="FeatureTypeSId" sf:scope="parent"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="occur" type="unsigned int" required="true"
                sf:rules="type=multi-20604" sf:initial="1"
                sf:doc="How many interchangeable copies of it there are."/>
            <attribute name="possibleSpeciesFeatureValue" type="lo_element"
                element="PossibleSpeciesFeatureValue" required="true"
                sf:rules="missing=multi-20605 repeated=multi-20605"/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20408 elements=multi-20407">
            <sf:items sf:rules="empty=multi-20405"/>
          </sf:listOf>
        </element>
        <element name="PossibleSpeciesFeatureValue" baseClass="SBase" hasListOf="true" sf:valued="true"
            sf:rules="attributes=multi-20703 coreAttributes=multi-20701 elements=multi-20702"
            sf:doc="One state that a feature can be in.">
          <attributes>
            <attribute name="id" type="SId" required="true"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="numericValue" type="SIdRef" element="Parameter" required="false"
                sf:rules="type=multi-10312 target=multi-20704"
                sf:doc="The parameter that gives this state a number in rate laws."/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20606 elements=multi-20607">
            <sf:items sf:rules="empty=multi-20608"/>
          </sf:listOf>
        </element>
        <element name="SpeciesTypeInstance" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=multi-20803 coreAttributes=multi-20801 elements=multi-20802"
            sf:doc="A part of a species type, which has a type of its own.">
          <attributes>
            <attribute name="id" type="SId" required="true" sf:rules="unique=multi-10304"
                sf:defines="ComponentSId" sf:scope="parent"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="speciesType" type="SIdRef" element="SpeciesType" required="true"
                sf:rules="type=multi-10313 target=multi-20805"/>
            <attribute name="compartmentReference" type="SIdRef" required="false"
                sf:rules="type=multi-10314" sf:refers="CompartmentReferenceSId"
                sf:doc="The part of a composite compartment that it lies in."/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20411 elements=multi-20410">
            <sf:items sf:rules="empty=multi-20405"/>
          </sf:listOf>
        </element>
        <element name="SpeciesTypeComponentIndex" baseClass="SBase" hasListOf="true"
            listOfName="listOfSpeciesTypeComponentIndexes"
            listOfClassName="ListOfSpeciesTypeComponentIndexes"
            sf:rules="attributes=multi-20903 coreAttributes=multi-20901 elements=multi-20902"
            sf:doc="A name for a nested part whose own id would be ambiguous.">
          <attributes>
            <attribute name="id" type="SId" required="true" sf:rules="unique=multi-10305"
                sf:defines="ComponentSId" sf:scope="parent"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="component" type="SIdRef" required="true" sf:rules="type=multi-10315"
                sf:local="ComponentSId"
                sf:doc="The part: an instance, an index, or the type itself."/>
            <attribute name="identifyingParent" type="SIdRef" required="false"
                sf:rules="type=multi-10316" sf:local="ComponentSId"
                sf:doc="The enclosing part in which to look for it."/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20414 elements=multi-20413">
            <sf:items sf:rules="empty=multi-20405"/>
          </sf:listOf>
        </element>
        <element name="InSpeciesTypeBond" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=multi-21103 coreAttributes=multi-21101 elements=multi-21102"
            sf:doc="A bond between two binding sites, present in every species of the type.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:rules="unique=multi-10306"
                sf:defines="BondSId" sf:scope="parent"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="bindingSite1" type="SIdRef" required="true"
                sf:rules="type=multi-10317" sf:local="ComponentSId"/>
            <attribute name="bindingSite2" type="SIdRef" required="true"
                sf:rules="type=multi-10318" sf:local="ComponentSId"/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-20417 elements=multi-20416">
            <sf:items sf:rules="empty=multi-20405"/>
          </sf:listOf>
        </element>
        <element name="OutwardBindingSite" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=multi-21303 coreAttributes=multi-21301 elements=multi-21302"
            sf:doc="The state of a binding site that no bond of the species type uses.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:defines="SiteSId" sf:scope="none"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="bindingStatus" type="enum" element="BindingStatus" required="true"
                sf:rules="type=multi-21304 missing=none"/>
            <attribute name="component" type="SIdRef" required="true" sf:rules="type=multi-10320"
                sf:local="ComponentSId" sf:doc="The site."/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-21204 elements=multi-21205">
            <sf:items sf:rules="empty=multi-21203"/>
          </sf:listOf>
        </element>
        <element name="SpeciesFeature" baseClass="SBase" hasListOf="true" sf:valued="true"
            sf:rules="attributes=multi-21403 coreAttributes=multi-21401 elements=multi-21402"
            sf:doc="The states that a species allows for one feature.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:defines="FeatureSId"
                sf:scope="none"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="speciesFeatureType" type="SIdRef" required="true"
                sf:rules="type=multi-10321" sf:refers="FeatureTypeSId"/>
            <attribute name="occur" type="unsigned int" required="true"
                sf:rules="type=multi-21405" sf:initial="1"
                sf:doc="How many copies of the feature are in one of these states."/>
            <attribute name="component" type="SIdRef" required="false" sf:rules="type=multi-10322"
                sf:local="ComponentSId" sf:doc="The part that has the feature, where several do."/>
            <attribute name="speciesFeatureValue" type="lo_element" element="SpeciesFeatureValue"
                required="true" sf:rules="missing=none repeated=multi-21407"
                sf:doc="The alternatives."/>
          </attributes>
          <listOfAttributes>
            <listOfAttribute name="subListOfSpeciesFeatures" type="inline_lo_element"
                element="SubListOfSpeciesFeatures" required="false"/>
          </listOfAttributes>
          <sf:listOf sf:rules="attributes=multi-21206 elements=multi-21209">
            <sf:items sf:rules="empty=multi-21203"/>
          </sf:listOf>
        </element>
        <element name="SubListOfSpeciesFeatures" baseClass="SBase"
            sf:rules="attributes=multi-21207 coreAttributes=multi-21210 elements=multi-21211"
            sf:doc="A logical combination of features.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:defines="FeatureSId"
                sf:scope="none"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="relation" type="enum" element="Relation" required="true"
                sf:rules="type=multi-21208"/>
            <attribute name="component" type="SIdRef" required="false" sf:rules="type=multi-21212"
                sf:local="ComponentSId" sf:doc="The part that has these features."/>
            <attribute name="speciesFeature" type="inline_lo_element" element="SpeciesFeature"
                required="true" sf:rules="missing=multi-21216" sf:doc="The operands: two or more."/>
          </attributes>
        </element>
        <element name="SpeciesFeatureValue" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=multi-21503 coreAttributes=multi-21501 elements=multi-21502"
            sf:doc="One state that a species allows.">
          <attributes>
            <attribute name="value" type="SIdRef" element="PossibleSpeciesFeatureValue"
                required="true" sf:rules="type=multi-10323"/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-21409 elements=multi-21410">
            <sf:items sf:rules="empty=multi-21408"/>
          </sf:listOf>
        </element>
        <element name="SpeciesTypeComponentMapInProduct" baseClass="SBase" hasListOf="true"
            listOfName="listOfSpeciesTypeComponentMapsInProduct"
            listOfClassName="ListOfSpeciesTypeComponentMapsInProduct"
            sf:rules="attributes=multi-21903 coreAttributes=multi-21901 elements=multi-21902"
            sf:doc="Says which part of a reactant becomes which part of this product.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:defines="MapSId" sf:scope="none"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="reactant" type="SIdRef" element="SpeciesReference" required="true"
                sf:rules="type=multi-10325"/>
            <attribute name="reactantComponent" type="SIdRef" required="true"
                sf:rules="type=multi-10326" sf:local="ComponentSId"/>
            <attribute name="productComponent" type="SIdRef" required="true"
                sf:rules="type=multi-10327" sf:local="ComponentSId"/>
          </attributes>
          <sf:listOf sf:rules="attributes=multi-21802 elements=multi-21803">
            <sf:items sf:rules="empty=multi-21801"/>
          </sf:listOf>
        </element>
        <element name="IntraSpeciesReaction" baseClass="Reaction"
            sf:rules="attributes=multi-21601 elements=multi-21602"
            sf:doc="A reaction that makes or breaks a bond within one complex, which stays in one
              piece."/>
      </elements>
      <plugins>
        <plugin extensionPoint="Model" sf:doc="The species types of a model.">
          <references>
            <reference name="ListOfSpeciesTypes" sf:rules="repeated=multi-20201"/>
          </references>
        </plugin>
        <plugin extensionPoint="Compartment" sf:rules="attributes=multi-20301"
            sf:doc="Makes a compartment a template, or a composite of others.">
          <references>
            <reference name="ListOfCompartmentReferences" sf:rules="repeated=multi-20306"/>
          </references>
          <attributes>
            <attribute name="isType" type="bool" required="true"
                sf:rules="type=multi-20302 missing=multi-20303"
                sf:doc="Whether it is a template for other compartments."/>
            <attribute name="compartmentType" type="SIdRef" element="Compartment" required="false"
                sf:rules="type=multi-10328" sf:doc="The template that it follows."/>
          </attributes>
        </plugin>
        <plugin extensionPoint="Species" sf:rules="attributes=multi-21201"
            sf:doc="Makes a species a complex, or a pattern that many complexes match.">
          <references>
            <reference name="ListOfOutwardBindingSites" sf:rules="repeated=multi-21203"/>
            <reference name="ListOfSpeciesFeatures" sf:rules="repeated=multi-21203"/>
          </references>
          <attributes>
            <attribute name="speciesType" type="SIdRef" element="SpeciesType" required="false"
                sf:rules="type=multi-10319 target=multi-21202"/>
          </attributes>
        </plugin>
        <plugin extensionPoint="SpeciesReference" sf:rules="attributes=multi-21701"
            sf:doc="Places a reactant or product, and maps the parts of a product.">
          <references>
            <reference name="ListOfSpeciesTypeComponentMapsInProduct"
                sf:rules="repeated=multi-21801"/>
          </references>
          <attributes>
            <attribute name="compartmentReference" type="SIdRef" required="false"
                sf:rules="type=multi-10324" sf:refers="CompartmentReferenceSId"
                sf:doc="The part of a composite compartment that it lies in."/>
          </attributes>
        </plugin>
        <plugin extensionPoint="ModifierSpeciesReference" sf:rules="attributes=multi-21701"
            sf:doc="Places a modifier.">
          <attributes>
            <attribute name="compartmentReference" type="SIdRef" required="false"
                sf:rules="type=multi-10324" sf:refers="CompartmentReferenceSId"
                sf:doc="The part of a composite compartment that it lies in."/>
          </attributes>
        </plugin>
        <plugin extensionPoint="ci">
          <attributes>
            <attribute name="speciesReference" type="SIdRef"
                element="SpeciesReference,ModifierSpeciesReference" required="false"
                sf:doc="The participant of the reaction that is meant."/>
            <attribute name="representationType" type="enum" element="RepresentationType"
                required="false"/>
          </attributes>
        </plugin>
      </plugins>
      <enums>
        <enum name="BindingStatus" sf:doc="Whether a site holds a bond.">
          <enumValues>
            <enumValue name="BOUND" value="bound"/>
            <enumValue name="UNBOUND" value="unbound"/>
            <enumValue name="EITHER" value="either"/>
          </enumValues>
        </enum>
        <enum name="Relation" sf:doc="How features combine. `not` holds unless all of them do.">
          <enumValues>
            <enumValue name="AND" value="and"/>
            <enumValue name="OR" value="or"/>
            <enumValue name="NOT" value="not"/>
          </enumValues>
        </enum>
        <enum name="RepresentationType"
            sf:doc="What a name in a rate law stands for: the total of a pattern, or the number of
              a state.">
          <enumValues>
            <enumValue name="SUM" value="sum"/>
            <enumValue name="NUMERIC_VALUE" value="numericValue"/>
          </enumValues>
        </enum>
      </enums>
    </pkgVersion>
  </versions>
</package>
