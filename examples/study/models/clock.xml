<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" xmlns:comp="http://www.sbml.org/sbml/level3/version1/comp/version1" level="3" version="2" comp:required="true">
  <model id="clock" name="A cell with a Brusselator clock" substanceUnits="dimensionless" timeUnits="dimensionless" volumeUnits="dimensionless" extentUnits="dimensionless">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="X" name="activator" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="Y" name="substrate" compartment="cell" initialConcentration="3.05" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="speed" name="how fast the clock runs" value="1" units="dimensionless" constant="true"/>
      <parameter id="a" value="1" units="dimensionless" constant="true"/>
      <parameter id="b" value="2.3" units="dimensionless" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="inflow" reversible="false">
        <listOfProducts>
          <speciesReference species="X" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <ci> speed </ci>
              <ci> a </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="conversion" reversible="false">
        <listOfReactants>
          <speciesReference species="X" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="Y" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <ci> speed </ci>
              <ci> b </ci>
              <ci> X </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="autocatalysis" reversible="false">
        <listOfReactants>
          <speciesReference species="X" stoichiometry="2" constant="true"/>
          <speciesReference species="Y" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="X" stoichiometry="3" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <ci> speed </ci>
              <apply>
                <power/>
                <ci> X </ci>
                <cn type="integer"> 2 </cn>
              </apply>
              <ci> Y </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="decay" reversible="false">
        <listOfReactants>
          <speciesReference species="X" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <ci> speed </ci>
              <ci> X </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <comp:listOfPorts>
      <comp:port comp:id="cell_port" comp:idRef="cell"/>
      <comp:port comp:id="X_port" comp:idRef="X"/>
      <comp:port comp:id="speed_port" comp:idRef="speed"/>
    </comp:listOfPorts>
  </model>
</sbml>
