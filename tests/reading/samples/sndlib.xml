<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="A"><coordinates><x>5.0</x><y>52.0</y></coordinates></node>
   <node id="B"><coordinates><x>6.0</x><y>52.0</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1">
    <source>A</source>
    <target>B</target>
    <routingCost>71.5</routingCost>
    <additionalModules>
     <addModule><capacity>40.0</capacity><cost>3290.0</cost></addModule>
    </additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>B</source><target>A</target><demandValue>2.0</demandValue></demand>
 </demands>
</network>
