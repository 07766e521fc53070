<?xml version="1.0" encoding="UTF-8"?>
<omexManifest xmlns="http://identifiers.org/combine.specifications/omex-manifest">
  <content location="." format="http://identifiers.org/combine.specifications/omex"/>
  <content location="clocks.sedml" format="http://identifiers.org/combine.specifications/sed-ml" master="true"/>
  <content location="models/pair.xml" format="http://identifiers.org/combine.specifications/sbml"/>
  <content location="models/clock.xml" format="http://identifiers.org/combine.specifications/sbml"/>
</omexManifest>
