<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented package in plain Deviser XML, with each construct of the format. -->
<package name="Tissue" fullname="Tissue Geometry" number="9000" offset="9000000" version="2" required="true">
  <versions>
    <pkgVersion level="3" version="1" pkg_version="1">
      <elements>
        <element name="Region" typeCode="T_REGION" hasListOf="true" abstract="false" baseClass="SBase">
          <attributes>
            <attribute name="id" required="true" type="SId" abstract="false"/>
            <attribute name="compartment" required="true" type="SIdRef" element="Compartment" abstract="false"/>
            <attribute name="weight" required="true" type="int" abstract="false"/>
            <attribute name="legacy" required="false" type="bool" abstract="false"/>
            <attribute name="fill" required="false" type="enum" element="Fill_t" abstract="false"/>
          </attributes>
        </element>
      </elements>
      <plugins>
        <plugin extensionPoint="Model"><references><reference name="ListOfRegions"/></references></plugin>
      </plugins>
      <enums>
        <enum name="Fill"><enumValues><enumValue name="FILL_SOLID" value="solid"/></enumValues></enum>
      </enums>
    </pkgVersion>
    <pkgVersion level="3" version="1" pkg_version="2">
      <elements>
        <element name="Region" typeCode="T_REGION" hasListOf="true" abstract="false" baseClass="SBase">
          <attributes>
            <attribute name="id" required="true" type="SId" abstract="false"/>
            <attribute name="compartment" required="true" type="SIdRef" element="Compartment" abstract="false"/>
            <attribute name="weight" required="false" type="double" abstract="false"/>
            <attribute name="fill" required="false" type="enum" element="Fill" abstract="false"/>
            <attribute name="edgeColour" xmlName="edge-colour" required="false" type="string" abstract="false"/>
            <attribute name="class" required="false" type="string" abstract="false"/>
            <attribute name="line" required="false" type="positive integer" abstract="false"/>
            <attribute name="outline" required="false" type="element" element="Shape" abstract="true"/>
            <attribute name="lowCorner" required="false" type="element" element="Vertex" abstract="false"/>
            <attribute name="highCorner" required="false" type="element" element="Vertex" abstract="false"/>
            <attribute name="inlet" required="false" type="lo_element" element="Vertex" abstract="false"/>
            <attribute name="outlet" required="false" type="lo_element" element="Vertex" abstract="false"/>
            <attribute name="mesh" required="false" type="element" element="Mesh" abstract="false"/>
            <attribute name="depth" required="false" type="vector" element="double" abstract="false"/>
            <attribute name="drawing" required="false" type="element" element="XMLNode*" abstract="false"/>
            <attribute name="box" required="false" type="element" element="BoundingBox" abstract="false"/>
            <attribute name="parameter" required="false" type="lo_element" element="Parameter" abstract="false"/>
          </attributes>
          <listOfAttributes>
            <listOfAttribute name="active" required="false" type="SIdRef" element="Region" abstract="false"/>
            <listOfAttribute name="origin" required="false" type="element" element="Vertex" abstract="false"/>
          </listOfAttributes>
        </element>
        <element name="Vertex" typeCode="T_VERTEX" hasListOf="true" abstract="false" listOfName="listOfVertices" listOfClassName="ListOfVertices" minNumListOfChildren="0">
          <attributes>
            <attribute name="x" required="true" type="double" abstract="false"/>
            <attribute name="unit" required="false" type="UnitSIdRef" element="Unit" abstract="false"/>
          </attributes>
        </element>
        <element name="Mesh" typeCode="T_MESH" hasListOf="false" abstract="false" baseClass="SBase">
          <attributes>
            <attribute name="samples" required="true" type="array" element="integer" abstract="false"/>
            <attribute name="spacing" required="false" type="array" element="double" abstract="false"/>
          </attributes>
        </element>
        <element name="Union" typeCode="T_UNION" hasListOf="false" abstract="false" baseClass="Shape">
          <attributes>
            <attribute name="shape" required="true" type="inline_lo_element" element="Shape" abstract="true"/>
          </attributes>
        </element>
        <element name="Shape" typeCode="T_SHAPE" hasListOf="false" abstract="true" baseClass="SBase">
          <attributes><attribute name="name" required="false" type="string" abstract="false"/></attributes>
          <concretes>
            <concrete name="union" element="Union" minNumChildren="2" maxNumChildren="0"/>
            <concrete name="solid" element="Solid" minNumChildren="0" maxNumChildren="0"/>
          </concretes>
        </element>
        <element name="Solid" typeCode="T_SOLID" hasListOf="false" abstract="true" baseClass="Shape">
          <concretes>
            <concrete name="ball" element="Sphere" minNumChildren="0" maxNumChildren="0"/>
            <concrete name="levelSet" element="LevlSet" minNumChildren="0" maxNumChildren="0"/>
          </concretes>
        </element>
        <element name="Sphere" typeCode="T_SPHERE" hasListOf="false" abstract="false" baseClass="Solid">
          <attributes><attribute name="radius" required="true" type="double" abstract="false"/></attributes>
        </element>
        <element name="LevelSet" typeCode="T_LEVELSET" hasListOf="false" hasMath="true" abstract="false" baseClass="Solid"/>
        <element name="Species" typeCode="T_SPECIES" hasListOf="false" abstract="false" elementName="marker">
          <attributes><attribute name="about" required="false" type="IDREF" abstract="false"/></attributes>
        </element>
      </elements>
      <plugins>
        <plugin extensionPoint="Model"><references><reference name="ListOfRegions"/></references></plugin>
        <plugin extensionPoint="Species">
          <references><reference name="Species"/></references>
          <attributes><attribute name="isMobile" required="false" type="boolean" abstract="false"/></attributes>
        </plugin>
        <plugin extensionPoint="ListOfSpecies">
          <attributes><attribute name="sorted" required="false" type="bool" abstract="false"/></attributes>
        </plugin>
        <plugin extensionPoint="Objective" package="fbc">
          <attributes><attribute name="region" required="false" type="SIdRef" element="Region" abstract="false"/></attributes>
        </plugin>
        <plugin extensionPoint="SBMLDocument">
          <attributes><attribute name="dimensions" required="false" type="unsigned int" abstract="false"/></attributes>
        </plugin>
      </plugins>
      <enums>
        <enum name="Fill">
          <enumValues>
            <enumValue name="FILL_SOLID" value="solid"/>
            <enumValue name="FILL_NONE" value="none"/>
            <enumValue name="FILL_3D" value="3-d"/>
            <enumValue name="FILL_NAME" value="name"/>
          </enumValues>
        </enum>
      </enums>
      <mappings><mapping name="BoundingBox" package="layout"/></mappings>
    </pkgVersion>
  </versions>
</package>
