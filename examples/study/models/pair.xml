<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" level="3" version="2" comp:required="true">
  <model id="pair" name="Two clocks that exchange their activator" substanceUnits="dimensionless" timeUnits="dimensionless" volumeUnits="dimensionless" extentUnits="dimensionless">
    <listOfCompartments>
      <compartment id="slow_cell" spatialDimensions="3" size="1" constant="true">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:portRef="cell_port" comp:submodelRef="slow"/>
        </comp:listOfReplacedElements>
      </compartment>
      <compartment id="fast_cell" spatialDimensions="3" size="1" constant="true">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:portRef="cell_port" comp:submodelRef="fast"/>
        </comp:listOfReplacedElements>
      </compartment>
    </listOfCompartments>
    <listOfSpecies>
      <species id="X_slow" name="activator of the slow cell" compartment="slow_cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:portRef="X_port" comp:submodelRef="slow"/>
        </comp:listOfReplacedElements>
      </species>
      <species id="X_fast" name="activator of the fast cell" compartment="fast_cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:portRef="X_port" comp:submodelRef="fast"/>
        </comp:listOfReplacedElements>
      </species>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="slow_speed" value="1" units="dimensionless" constant="true">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:portRef="speed_port" comp:submodelRef="slow"/>
        </comp:listOfReplacedElements>
      </parameter>
      <parameter id="fast_speed" value="1.2" units="dimensionless" constant="true">
        <comp:listOfReplacedElements>
          <comp:replacedElement comp:portRef="speed_port" comp:submodelRef="fast"/>
        </comp:listOfReplacedElements>
      </parameter>
      <parameter id="coupling" name="permeability of the junction" value="0" units="dimensionless" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="exchange" reversible="true">
        <listOfReactants>
          <speciesReference species="X_slow" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="X_fast" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> coupling </ci>
              <apply>
                <minus/>
                <ci> X_slow </ci>
                <ci> X_fast </ci>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <comp:listOfSubmodels>
      <comp:submodel comp:id="slow" comp:modelRef="clock"/>
      <comp:submodel comp:id="fast" comp:modelRef="clock"/>
    </comp:listOfSubmodels>
  </model>
  <comp:listOfExternalModelDefinitions>
    <comp:externalModelDefinition comp:id="clock" comp:source="clock.xml"/>
  </comp:listOfExternalModelDefinitions>
</sbml>
