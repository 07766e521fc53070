<?xml version="1.0" encoding="UTF-8"?>
<package name="groups" fullname="Groups" number="500" offset="4000000" version="1" required="false"
    xmlns:sf="urn:sbmlforge:schema"
    sf:doc="Named sets of a model's elements, with no effect on its mathematics."
    sf:rules="attributes=groups-10102 elements=groups-10102 unique.SId=groups-10301
              type.SId=groups-10302"
    sf:requiredRules="missing=groups-20101 type=groups-20102 value=groups-20103">
  <versions>
    <pkgVersion level="3" version="1" pkg_version="1">
      <elements>
        <element name="Group" typeCode="SBML_GROUPS_GROUP" baseClass="SBase" hasListOf="true"
            hasChildren="true" hasMath="false" abstract="false" childrenOverwriteElementName="false"
            minNumListOfChildren="1" sf:doc="A set of elements that belong together."
            sf:rules="coreAttributes=groups-20301 coreElements=groups-20302
                      attributes=groups-20303 elements=groups-20304">
          <attributes>
            <attribute name="id" required="false" type="SId" abstract="false"
                sf:doc="The id of the group as one thing, apart from its members."/>
            <attribute name="name" required="false" type="string" abstract="false"
                sf:doc="A name for people to read."/>
            <attribute name="kind" required="true" type="enum" element="GroupKind" abstract="false"
                sf:rules="type=groups-20305" sf:doc="How the members relate to the group."/>
            <attribute name="member" required="false" type="lo_element" element="Member"
                abstract="false" sf:doc="The pointers to the members."/>
          </attributes>
          <sf:listOf sf:doc="The groups of a model."
              sf:rules="empty=groups-20202 elements=groups-20203 attributes=groups-20204"/>
        </element>

        <element name="Member" typeCode="SBML_GROUPS_MEMBER" baseClass="SBase" hasListOf="true"
            hasChildren="false" hasMath="false" abstract="false"
            childrenOverwriteElementName="false" minNumListOfChildren="1"
            sf:doc="Puts one element, or all those of another list of members, into a group."
            sf:rules="coreAttributes=groups-20401 elements=groups-20402 attributes=groups-20403">
          <attributes>
            <attribute name="id" required="false" type="SId" abstract="false"
                sf:doc="An id for this pointer."/>
            <attribute name="name" required="false" type="string" abstract="false"
                sf:doc="A name for people to read."/>
            <attribute name="idRef" required="false" type="SIdRef" element="SBase" abstract="false"
                sf:rules="target=groups-20405 type=groups-20407" sf:doc="The element's id."/>
            <attribute name="metaIdRef" required="false" type="IDREF" abstract="false"
                sf:rules="type=groups-20408" sf:doc="The element's metaid."/>
          </attributes>
          <listOfAttributes>
            <listOfAttribute name="id" required="false" type="SId" abstract="false"
                sf:doc="The id that stands for all the members at once."/>
            <listOfAttribute name="name" required="false" type="string" abstract="false"
                sf:doc="A name for people to read."/>
          </listOfAttributes>
          <sf:listOf
              sf:doc="A group's members. Its sboTerm, notes and annotation apply to each of them."
              sf:rules="empty=groups-20307 elements=groups-20308 coreAttributes=groups-20309
                        attributes=groups-20310"/>
        </element>
      </elements>

      <plugins>
        <plugin extensionPoint="Model" sf:doc="The groups of a model."
            sf:rules="elements=groups-20201">
          <references>
            <reference name="ListOfGroups" sf:rules="repeated=groups-20201" sf:doc="The groups."/>
          </references>
        </plugin>
      </plugins>

      <enums>
        <enum name="GroupKind" sf:doc="How the members relate to their group.">
          <enumValues>
            <enumValue name="GROUP_KIND_CLASSIFICATION" value="classification"
                sf:doc="Each member is an instance of the group."/>
            <enumValue name="GROUP_KIND_PARTONOMY" value="partonomy"
                sf:doc="Each member is a part of the group."/>
            <enumValue name="GROUP_KIND_COLLECTION" value="collection"
                sf:doc="The members are only gathered for convenience."/>
          </enumValues>
        </enum>
      </enums>
    </pkgVersion>
  </versions>
</package>
