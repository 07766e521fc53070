<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="dosing" name="A drug taken at regular intervals" substanceUnits="mg" timeUnits="hour" volumeUnits="litre" extentUnits="mg">
    <notes><p xmlns="http://www.w3.org/1999/xhtml">An event puts each dose in the gut, from where the drug is absorbed and then cleared. A constraint watches the plasma level. The drug and its values are invented.</p></notes>
    <listOfUnitDefinitions>
      <unitDefinition id="mg">
        <listOfUnits>
          <unit kind="gram" exponent="1" scale="-3" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="hour">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="3600"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="per_hour">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="3600"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="mg_per_litre">
        <listOfUnits>
          <unit kind="gram" exponent="1" scale="-3" multiplier="1"/>
          <unit kind="litre" exponent="-1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="litre_per_hour">
        <listOfUnits>
          <unit kind="litre" exponent="1" scale="0" multiplier="1"/>
          <unit kind="second" exponent="-1" scale="0" multiplier="3600"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="intestine" spatialDimensions="3" size="1" constant="true"/>
      <compartment id="body" spatialDimensions="3" size="40" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="gut" name="drug in the gut" compartment="intestine" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="plasma" name="drug in the plasma" compartment="body" initialConcentration="0" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="dose" value="200" units="mg" constant="true"/>
      <parameter id="interval" value="8" units="hour" constant="true"/>
      <parameter id="next_dose" value="0" units="hour" constant="false"/>
      <parameter id="k_abs" value="1.1" units="per_hour" constant="true"/>
      <parameter id="clearance" value="4" units="litre_per_hour" constant="true"/>
      <parameter id="toxic" value="10" units="mg_per_litre" constant="true"/>
    </listOfParameters>
    <listOfConstraints>
      <constraint>
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <lt/>
            <ci> plasma </ci>
            <ci> toxic </ci>
          </apply>
        </math>
        <message><p xmlns="http://www.w3.org/1999/xhtml">The plasma level is toxic.</p></message>
      </constraint>
    </listOfConstraints>
    <listOfReactions>
      <reaction id="absorption" reversible="false">
        <listOfReactants>
          <speciesReference species="gut" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="plasma" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> k_abs </ci>
              <ci> gut </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="elimination" reversible="false">
        <listOfReactants>
          <speciesReference species="plasma" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> clearance </ci>
              <ci> plasma </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <listOfEvents>
      <event id="take_dose" useValuesFromTriggerTime="true">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <geq/>
              <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
              <ci> next_dose </ci>
            </apply>
          </math>
        </trigger>
        <listOfEventAssignments>
          <eventAssignment variable="gut">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply>
                <plus/>
                <ci> gut </ci>
                <ci> dose </ci>
              </apply>
            </math>
          </eventAssignment>
          <eventAssignment variable="next_dose">
            <math xmlns="http://www.w3.org/1998/Math/MathML">
              <apply>
                <plus/>
                <ci> next_dose </ci>
                <ci> interval </ci>
              </apply>
            </math>
          </eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
