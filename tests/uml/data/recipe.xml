<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented language that stands alone, in plain Deviser XML. -->
<package name="Recipe" fullname="Media Recipes" version="1" required="false">
  <language name="RecipeML" baseClass="RcBase" documentClass="RcBook" prefix="Rc" libraryName="libRecipe" isPackage="false" topLevelElementName="book" annotationElementName="Annotation">
    <library_version major="1" minor="0" revision="0"/>
    <language_versions>
      <version level="1" version="1" namespace="urn:example:recipe:1"/>
      <version level="1" version="2" namespace="urn:example:recipe:2"/>
    </language_versions>
  </language>
  <versions>
    <pkgVersion level="1" version="1" pkg_version="1">
      <elements>
        <element name="Book" typeCode="RC_BOOK" hasListOf="false" abstract="false" baseClass="RcBase" elementName="recipes">
          <attributes>
            <attribute name="level" required="true" type="uint" abstract="false"/>
            <attribute name="version" required="true" type="uint" abstract="false"/>
            <attribute name="medium" required="false" type="lo_element" element="RcMedium" abstract="false"/>
          </attributes>
        </element>
        <element name="Medium" typeCode="RC_MEDIUM" hasListOf="true" abstract="false" listOfName="listOfMedia">
          <attributes>
            <attribute name="id" required="true" type="SId" abstract="false"/>
            <attribute name="pH" required="false" type="double" abstract="false"/>
            <attribute name="math" required="false" type="element" element="ASTNode" abstract="false"/>
          </attributes>
        </element>
      </elements>
    </pkgVersion>
  </versions>
</package>
