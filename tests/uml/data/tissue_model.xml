<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
    xmlns:t="http://www.sbml.org/sbml/level3/version1/tissue/version2" t:required="true" t:dimensions="3"
    xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" fbc:required="false">
  <model fbc:strict="false">
    <listOfSpecies t:sorted="true">
      <species id="S" compartment="cell" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false" t:isMobile="true">
        <t:marker t:about="m1"/>
      </species>
    </listOfSpecies>
    <fbc:listOfObjectives fbc:activeObjective="o">
      <fbc:objective fbc:id="o" fbc:type="maximize" t:region="core"/>
    </fbc:listOfObjectives>
    <t:listOfRegions t:active="core">
      <t:origin t:x="0"/>
      <t:region metaid="m1" t:id="core" t:compartment="cell" t:weight="0.5" t:fill="3-d" t:edge-colour="red" t:class="c" t:line="2">
        <t:union t:name="both">
          <t:ball t:radius="2"/>
          <t:levelSet><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>S</ci></math></t:levelSet>
        </t:union>
        <t:lowCorner t:x="-1"/>
        <t:highCorner t:x="1" t:unit="metre"/>
        <t:listOfInlets><t:vertex t:x="3"/></t:listOfInlets>
        <t:listOfOutlets><t:vertex t:x="4"/><t:vertex t:x="5"/></t:listOfOutlets>
        <t:mesh t:spacing="0.5 0.25">1 0 1</t:mesh>
        <t:depth>1.5</t:depth>
        <t:depth>2.5</t:depth>
        <t:drawing><svg xmlns="http://www.w3.org/2000/svg"/></t:drawing>
        <t:listOfParameters><parameter id="k" constant="true"/></t:listOfParameters>
      </t:region>
    </t:listOfRegions>
  </model>
</sbml>
