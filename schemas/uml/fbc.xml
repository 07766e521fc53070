<?xml version="1.0" encoding="UTF-8"?>
<package xmlns:sf="urn:sbmlforge:schema" name="fbc" fullname="Flux Balance Constraints"
    number="800" offset="2000000" version="3" required="false" sf:default="V2"
    sf:rules="namespace=fbc-10102 unique.SId=fbc-10301 type.SId=fbc-10302 attributes=fbc-10102
      elements=fbc-10102" sf:requiredRules="missing=fbc-20101 type=fbc-20102 value=fbc-20103"
    sf:doc="Constraint-based models: flux bounds, objectives and genes.">
  <versions>
    <pkgVersion level="3" version="1" pkg_version="3" sf:versions="V1-V3">
      <elements>
        <element name="FluxBound" baseClass="SBase" hasListOf="true" sf:versions="V1"
            sf:rules="attributes=fbc-20403 coreAttributes=fbc-20401 elements=fbc-20402"
            sf:doc="One limit on the flux of a reaction. Later versions put the limits on the
              reaction.">
          <attributes>
            <attribute name="id" type="SId" required="false"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="reaction" type="SIdRef" element="Reaction" required="true"
                sf:rules="type=fbc-20404 target=fbc-20408"
                sf:doc="The reaction whose flux is limited."/>
            <attribute name="operation" type="enum" element="FbcOperation" required="true"
                sf:rules="type=fbc-20406" sf:doc="How the flux compares with the value."/>
            <attribute name="value" type="double" required="true" sf:rules="type=fbc-20407"/>
          </attributes>
          <sf:listOf sf:rules="attributes=fbc-20205 elements=fbc-20203">
            <sf:items sf:rules="empty=fbc-20202"/>
          </sf:listOf>
        </element>
        <element name="Objective" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=fbc-20503 coreAttributes=fbc-20501 coreElements=fbc-20502
              elements=fbc-20506" sf:doc="A function of the fluxes, to be maximised or minimised.">
          <attributes>
            <attribute name="id" type="SId" required="true"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="type" type="enum" element="FbcType" required="true"
                sf:rules="type=fbc-20505" sf:doc="The direction of the optimisation."/>
            <attribute name="fluxObjective" type="lo_element" element="FluxObjective"
                required="true" sf:rules="missing=fbc-20506 repeated=fbc-20506"
                sf:aliases="listOfFluxes" sf:doc="The terms of the sum."/>
          </attributes>
          <listOfAttributes>
            <listOfAttribute name="activeObjective" type="SIdRef" element="Objective"
                required="true" sf:rules="type=fbc-20207 target=fbc-20208"
                sf:doc="The objective that an analysis uses."/>
          </listOfAttributes>
          <sf:listOf sf:rules="attributes=fbc-20206 elements=fbc-20204">
            <sf:items sf:rules="empty=fbc-20202"/>
          </sf:listOf>
        </element>
        <element name="FluxObjective" baseClass="SBase" hasListOf="true"
            sf:rules="attributes=fbc-20603 coreAttributes=fbc-20601 elements=fbc-20602"
            sf:doc="One term of an objective.">
          <attributes>
            <attribute name="id" type="SId" required="false"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="reaction" type="SIdRef" element="Reaction" required="true"
                sf:rules="type=fbc-20605 target=fbc-20606"/>
            <attribute name="reaction2" type="SIdRef" element="Reaction" required="false"
                sf:rules="type=fbc-20605 target=fbc-20606" sf:versions="V3"
                sf:doc="The second factor of a mixed quadratic term."/>
            <attribute name="coefficient" type="double" required="true" sf:rules="type=fbc-20607"/>
            <attribute name="variableType" type="enum" element="FbcVariableType" required="true"
                sf:rules="type=fbc-20609" sf:versions="V3" sf:initial="linear"/>
          </attributes>
          <sf:listOf sf:rules="attributes=fbc-20509 elements=fbc-20508">
            <sf:items sf:rules="empty=fbc-20507"/>
          </sf:listOf>
        </element>
        <element name="GeneProduct" baseClass="SBase" hasListOf="true" sf:versions="V2-"
            sf:rules="attributes=fbc-21203 coreAttributes=fbc-21201 elements=fbc-21202"
            sf:doc="A gene, or what it encodes.">
          <attributes>
            <attribute name="id" type="SId" required="true"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="label" type="string" required="true"
                sf:doc="Its name in the source of the model, such as a locus tag. Unique in the
                  model."/>
            <attribute name="associatedSpecies" type="SIdRef" element="Species" required="false"
                sf:rules="type=fbc-21207 target=fbc-21207"
                sf:doc="The species that stands for it, if the model has one."/>
          </attributes>
          <sf:listOf sf:rules="attributes=fbc-20212 elements=fbc-20211">
            <sf:items sf:rules="empty=fbc-20202"/>
          </sf:listOf>
        </element>
        <element name="GeneProductAssociation" baseClass="SBase" sf:versions="V2-"
            sf:rules="attributes=fbc-20803 coreAttributes=fbc-20801 coreElements=fbc-20802
              elements=fbc-20805"
            sf:doc="The gene products that a reaction needs, as a logical expression.">
          <attributes>
            <attribute name="id" type="SId" required="false" sf:rules="type=fbc-20804"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="association" type="element" element="Association" required="true"
                sf:rules="missing=fbc-20805 repeated=fbc-20805"/>
          </attributes>
        </element>
        <element name="Association" baseClass="SBase" abstract="true" sf:abstract="true"
            sf:versions="V2-" sf:doc="A node of a logical expression over gene products."/>
        <element name="GeneProductRef" baseClass="Association" sf:versions="V2-"
            sf:rules="attributes=fbc-20903 coreAttributes=fbc-20901 elements=fbc-20902"
            sf:doc="True when the gene product is present.">
          <attributes>
            <attribute name="id" type="SId" required="false"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="geneProduct" type="SIdRef" element="GeneProduct" required="true"
                sf:rules="type=fbc-20904 target=fbc-20908"/>
          </attributes>
        </element>
        <element name="And" baseClass="Association" elementName="and" sf:versions="V2-"
            sf:rules="attributes=fbc-21001 coreElements=fbc-21002 elements=fbc-21003"
            sf:doc="True when all its operands are, as for the subunits of an enzyme.">
          <attributes>
            <attribute name="association" type="inline_lo_element" element="Association"
                required="true" sf:rules="missing=fbc-21003" sf:doc="The operands: two or more."/>
          </attributes>
        </element>
        <element name="Or" baseClass="Association" elementName="or" sf:versions="V2-"
            sf:rules="attributes=fbc-21101 coreElements=fbc-21102 elements=fbc-21103"
            sf:doc="True when any of its operands is, as for isozymes.">
          <attributes>
            <attribute name="association" type="inline_lo_element" element="Association"
                required="true" sf:rules="missing=fbc-21103" sf:doc="The operands: two or more."/>
          </attributes>
        </element>
        <element name="UserDefinedConstraint" baseClass="SBase" hasListOf="true" sf:versions="V3"
            sf:rules="attributes=fbc-21403 coreAttributes=fbc-21401 coreElements=fbc-21402
              elements=fbc-21404"
            sf:doc="Bounds on a sum of terms, beyond those that the stoichiometry sets.">
          <attributes>
            <attribute name="id" type="SId" required="false"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="lowerBound" type="SIdRef" element="Parameter" required="true"
                sf:rules="type=fbc-21405 target=fbc-21405"/>
            <attribute name="upperBound" type="SIdRef" element="Parameter" required="true"
                sf:rules="type=fbc-21406 target=fbc-21406"/>
            <attribute name="userDefinedConstraintComponent" type="lo_element"
                element="UserDefinedConstraintComponent" required="true"
                sf:rules="missing=fbc-21404 repeated=fbc-21404" sf:doc="The terms of the sum."/>
          </attributes>
          <sf:listOf sf:rules="attributes=fbc-20214 elements=fbc-20213">
            <sf:items sf:rules="empty=fbc-20202"/>
          </sf:listOf>
        </element>
        <element name="UserDefinedConstraintComponent" baseClass="SBase" hasListOf="true"
            sf:versions="V3"
            sf:rules="attributes=fbc-21303 coreAttributes=fbc-21301 elements=fbc-21302"
            sf:doc="One term of a user-defined constraint.">
          <attributes>
            <attribute name="id" type="SId" required="false"/>
            <attribute name="name" type="string" required="false"/>
            <attribute name="coefficient" type="SIdRef" element="Parameter" required="true"
                sf:rules="type=fbc-21304 target=fbc-21304"
                sf:doc="The parameter that holds the weight."/>
            <attribute name="variable" type="SIdRef" element="Reaction,Parameter" required="true"
                sf:rules="type=fbc-21305 target=fbc-21305"
                sf:doc="A flux, or a parameter that is not constant and so is a further unknown."/>
            <attribute name="variable2" type="SIdRef" element="Reaction,Parameter"
                required="false" sf:rules="type=fbc-21305 target=fbc-21305"
                sf:doc="The second factor of a mixed quadratic term."/>
            <attribute name="variableType" type="enum" element="FbcVariableType" required="true"
                sf:rules="type=fbc-21306" sf:initial="linear"/>
          </attributes>
          <sf:listOf sf:rules="attributes=fbc-21409 elements=fbc-21408">
            <sf:items sf:rules="empty=fbc-21404"/>
          </sf:listOf>
        </element>
      </elements>
      <plugins>
        <plugin extensionPoint="Model" sf:rules="attributes=fbc-20209@V2- elements=fbc-20201"
            sf:doc="The objectives, gene products and constraints of a model.">
          <references>
            <reference name="ListOfFluxBounds" sf:rules="repeated=fbc-20201" sf:versions="V1"/>
            <reference name="ListOfObjectives" sf:rules="repeated=fbc-20201"/>
            <reference name="ListOfGeneProducts" sf:rules="repeated=fbc-20201" sf:versions="V2-"/>
            <reference name="ListOfUserDefinedConstraints" sf:rules="repeated=fbc-20201"
                sf:versions="V3"/>
          </references>
          <attributes>
            <attribute name="strict" type="bool" required="true" sf:initial="false"
                sf:rules="type=fbc-20210"
                sf:versions="V2-"
                sf:doc="Whether all bounds and stoichiometries are plain constant numbers."/>
          </attributes>
        </plugin>
        <plugin extensionPoint="Species" sf:rules="attributes=fbc-20301"
            sf:doc="The chemistry of a species, for checking that reactions balance.">
          <attributes>
            <attribute name="charge" type="double" required="false"
                sf:rules="type=fbc-20302@V1-V2 type=fbc-20304@V3"
                sf:doc="In elementary charges. A whole number before Version 3."/>
            <attribute name="chemicalFormula" type="string" required="false"
                sf:doc="The elements and their counts, such as C6H12O6."/>
          </attributes>
        </plugin>
        <plugin extensionPoint="Reaction" sf:rules="attributes=fbc-20702 elements=fbc-20701"
            sf:versions="V2-" sf:doc="The flux bounds and genes of a reaction.">
          <references>
            <reference name="GeneProductAssociation" sf:rules="repeated=fbc-20701"/>
          </references>
          <attributes>
            <attribute name="lowerFluxBound" type="SIdRef" element="Parameter" required="false"
                sf:rules="type=fbc-20703 target=fbc-20705"
                sf:doc="The parameter that holds the least flux."/>
            <attribute name="upperFluxBound" type="SIdRef" element="Parameter" required="false"
                sf:rules="type=fbc-20704 target=fbc-20706"
                sf:doc="The parameter that holds the greatest flux."/>
          </attributes>
        </plugin>
      </plugins>
      <enums>
        <enum name="FbcType" sf:doc="The direction of an optimisation.">
          <enumValues>
            <enumValue name="MAXIMIZE" value="maximize"/>
            <enumValue name="MINIMIZE" value="minimize"/>
          </enumValues>
        </enum>
        <enum name="FbcOperation" sf:versions="V1" sf:doc="How a flux compares with its bound.">
          <enumValues>
            <enumValue name="LESS_EQUAL" value="lessEqual"/>
            <enumValue name="GREATER_EQUAL" value="greaterEqual"/>
            <enumValue name="EQUAL" value="equal"/>
          </enumValues>
        </enum>
        <enum name="FbcVariableType" sf:versions="V3"
            sf:doc="Whether a term holds one variable, or the product of two.">
          <enumValues>
            <enumValue name="LINEAR" value="linear"/>
            <enumValue name="QUADRATIC" value="quadratic"/>
          </enumValues>
        </enum>
      </enums>
    </pkgVersion>
  </versions>
</package>
