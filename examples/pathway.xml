<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" level="3" version="2" fbc:required="false">
  <model id="pathway" name="Two routes from a substrate to growth" fbc:strict="true">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="A" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="B" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="C" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="zero" value="0" constant="true"/>
      <parameter id="supply" value="10" constant="true"/>
      <parameter id="capacity" value="4" constant="true"/>
      <parameter id="unlimited" value="INF" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="uptake" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="supply">
        <listOfProducts>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="direct" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="first" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="capacity">
        <listOfReactants>
          <speciesReference species="A" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <fbc:geneProductAssociation>
          <fbc:and>
            <fbc:geneProductRef fbc:geneProduct="G_enzA"/>
            <fbc:or>
              <fbc:geneProductRef fbc:geneProduct="G_enzB"/>
              <fbc:geneProductRef fbc:geneProduct="G_enzC"/>
            </fbc:or>
          </fbc:and>
        </fbc:geneProductAssociation>
      </reaction>
      <reaction id="second" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="C" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="B" stoichiometry="2" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="growth" reversible="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="B" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
    </listOfReactions>
    <fbc:listOfObjectives fbc:activeObjective="biomass">
      <fbc:objective fbc:id="biomass" fbc:type="maximize">
        <fbc:listOfFluxObjectives>
          <fbc:fluxObjective fbc:reaction="growth" fbc:coefficient="1"/>
        </fbc:listOfFluxObjectives>
      </fbc:objective>
    </fbc:listOfObjectives>
    <fbc:listOfGeneProducts>
      <fbc:geneProduct fbc:id="G_enzA" fbc:label="enzA"/>
      <fbc:geneProduct fbc:id="G_enzB" fbc:label="enzB"/>
      <fbc:geneProduct fbc:id="G_enzC" fbc:label="enzC"/>
    </fbc:listOfGeneProducts>
  </model>
</sbml>
