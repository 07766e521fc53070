<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" xmlns:multi="http://www.sbml.org/sbml/level3/version1/multi/version1" level="3" version="2" multi:required="true">
  <model id="receptor" name="A receptor that pairs up when a ligand binds, and is then phosphorylated">
    <listOfCompartments>
      <compartment id="cell" spatialDimensions="3" size="1" constant="true" multi:isType="false"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="ligand" compartment="cell" initialConcentration="2" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="L">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="r"/>
        </multi:listOfOutwardBindingSites>
      </species>
      <species id="resting" compartment="cell" initialConcentration="1" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="l"/>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="d"/>
        </multi:listOfOutwardBindingSites>
        <multi:listOfSpeciesFeatures>
          <multi:speciesFeature multi:speciesFeatureType="y" multi:occur="1">
            <multi:listOfSpeciesFeatureValues>
              <multi:speciesFeatureValue multi:value="U"/>
            </multi:listOfSpeciesFeatureValues>
          </multi:speciesFeature>
        </multi:listOfSpeciesFeatures>
      </species>
      <species id="empty" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="l"/>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="d"/>
        </multi:listOfOutwardBindingSites>
      </species>
      <species id="occupied" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="LR">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="d"/>
        </multi:listOfOutwardBindingSites>
      </species>
      <species id="ready" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="bound" multi:component="l"/>
          <multi:outwardBindingSite multi:bindingStatus="unbound" multi:component="d"/>
        </multi:listOfOutwardBindingSites>
      </species>
      <species id="dimer" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="RR">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="bound" multi:component="l1"/>
          <multi:outwardBindingSite multi:bindingStatus="bound" multi:component="l2"/>
        </multi:listOfOutwardBindingSites>
      </species>
      <species id="paired_off" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="bound" multi:component="d"/>
        </multi:listOfOutwardBindingSites>
        <multi:listOfSpeciesFeatures>
          <multi:speciesFeature multi:speciesFeatureType="y" multi:occur="1">
            <multi:listOfSpeciesFeatureValues>
              <multi:speciesFeatureValue multi:value="U"/>
            </multi:listOfSpeciesFeatureValues>
          </multi:speciesFeature>
        </multi:listOfSpeciesFeatures>
      </species>
      <species id="paired_on" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfOutwardBindingSites>
          <multi:outwardBindingSite multi:bindingStatus="bound" multi:component="d"/>
        </multi:listOfOutwardBindingSites>
        <multi:listOfSpeciesFeatures>
          <multi:speciesFeature multi:speciesFeatureType="y" multi:occur="1">
            <multi:listOfSpeciesFeatureValues>
              <multi:speciesFeatureValue multi:value="P"/>
            </multi:listOfSpeciesFeatureValues>
          </multi:speciesFeature>
        </multi:listOfSpeciesFeatures>
      </species>
      <species id="inactive" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfSpeciesFeatures>
          <multi:speciesFeature multi:speciesFeatureType="y" multi:occur="1">
            <multi:listOfSpeciesFeatureValues>
              <multi:speciesFeatureValue multi:value="U"/>
            </multi:listOfSpeciesFeatureValues>
          </multi:speciesFeature>
        </multi:listOfSpeciesFeatures>
      </species>
      <species id="active" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" multi:speciesType="R">
        <multi:listOfSpeciesFeatures>
          <multi:speciesFeature multi:speciesFeatureType="y" multi:occur="1">
            <multi:listOfSpeciesFeatureValues>
              <multi:speciesFeatureValue multi:value="P"/>
            </multi:listOfSpeciesFeatureValues>
          </multi:speciesFeature>
        </multi:listOfSpeciesFeatures>
      </species>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k_on" value="1" constant="true"/>
      <parameter id="k_off" value="0.2" constant="true"/>
      <parameter id="k_pair" value="2" constant="true"/>
      <parameter id="k_part" value="0.1" constant="true"/>
      <parameter id="k_kinase" value="1" constant="true"/>
      <parameter id="k_phosphatase" value="0.3" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="binding" reversible="true">
        <listOfReactants>
          <speciesReference species="ligand" stoichiometry="1" constant="true"/>
          <speciesReference species="empty" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="occupied" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <apply>
                <minus/>
                <apply>
                  <times/>
                  <ci> k_on </ci>
                  <ci> ligand </ci>
                  <ci> empty </ci>
                </apply>
                <apply>
                  <times/>
                  <ci> k_off </ci>
                  <ci> occupied </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="pairing" reversible="true">
        <listOfReactants>
          <speciesReference species="ready" stoichiometry="2" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="dimer" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <apply>
                <minus/>
                <apply>
                  <times/>
                  <ci> k_pair </ci>
                  <apply>
                    <power/>
                    <ci> ready </ci>
                    <cn type="integer"> 2 </cn>
                  </apply>
                </apply>
                <apply>
                  <times/>
                  <ci> k_part </ci>
                  <ci> dimer </ci>
                </apply>
              </apply>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="kinase" reversible="false">
        <listOfReactants>
          <speciesReference species="paired_off" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="paired_on" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <ci> k_kinase </ci>
              <ci> paired_off </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="phosphatase" reversible="false">
        <listOfReactants>
          <speciesReference species="active" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="inactive" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> cell </ci>
              <ci> k_phosphatase </ci>
              <ci> active </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <multi:listOfSpeciesTypes>
      <multi:bindingSiteSpeciesType multi:id="site"/>
      <multi:speciesType multi:id="L">
        <multi:listOfSpeciesTypeInstances>
          <multi:speciesTypeInstance multi:id="r" multi:speciesType="site"/>
        </multi:listOfSpeciesTypeInstances>
      </multi:speciesType>
      <multi:speciesType multi:id="R">
        <multi:listOfSpeciesFeatureTypes>
          <multi:speciesFeatureType multi:id="y" multi:occur="1">
            <multi:listOfPossibleSpeciesFeatureValues>
              <multi:possibleSpeciesFeatureValue multi:id="U"/>
              <multi:possibleSpeciesFeatureValue multi:id="P"/>
            </multi:listOfPossibleSpeciesFeatureValues>
          </multi:speciesFeatureType>
        </multi:listOfSpeciesFeatureTypes>
        <multi:listOfSpeciesTypeInstances>
          <multi:speciesTypeInstance multi:id="l" multi:speciesType="site"/>
          <multi:speciesTypeInstance multi:id="d" multi:speciesType="site"/>
        </multi:listOfSpeciesTypeInstances>
      </multi:speciesType>
      <multi:speciesType multi:id="LR">
        <multi:listOfSpeciesTypeInstances>
          <multi:speciesTypeInstance multi:id="ligand_part" multi:speciesType="L"/>
          <multi:speciesTypeInstance multi:id="receptor_part" multi:speciesType="R"/>
        </multi:listOfSpeciesTypeInstances>
        <multi:listOfInSpeciesTypeBonds>
          <multi:inSpeciesTypeBond multi:bindingSite1="r" multi:bindingSite2="l"/>
        </multi:listOfInSpeciesTypeBonds>
      </multi:speciesType>
      <multi:speciesType multi:id="RR">
        <multi:listOfSpeciesTypeInstances>
          <multi:speciesTypeInstance multi:id="first" multi:speciesType="R"/>
          <multi:speciesTypeInstance multi:id="second" multi:speciesType="R"/>
        </multi:listOfSpeciesTypeInstances>
        <multi:listOfSpeciesTypeComponentIndexes>
          <multi:speciesTypeComponentIndex multi:id="l1" multi:component="l" multi:identifyingParent="first"/>
          <multi:speciesTypeComponentIndex multi:id="d1" multi:component="d" multi:identifyingParent="first"/>
          <multi:speciesTypeComponentIndex multi:id="l2" multi:component="l" multi:identifyingParent="second"/>
          <multi:speciesTypeComponentIndex multi:id="d2" multi:component="d" multi:identifyingParent="second"/>
        </multi:listOfSpeciesTypeComponentIndexes>
        <multi:listOfInSpeciesTypeBonds>
          <multi:inSpeciesTypeBond multi:bindingSite1="d1" multi:bindingSite2="d2"/>
        </multi:listOfInSpeciesTypeBonds>
      </multi:speciesType>
    </multi:listOfSpeciesTypes>
  </model>
</sbml>
