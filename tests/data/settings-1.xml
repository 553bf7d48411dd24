<?xml version="1.0" encoding="utf-8"?>
<settings version="1">
  <language>cs</language>
  <theme>light</theme>
  <zoom>110</zoom>
  <working-folder/>
  <frame-limit>5000</frame-limit>
  <start-view>true</start-view>
  <timeline>true</timeline>
  <time-mode>absolute</time-mode>
  <time-unit>seconds</time-unit>
  <numbers>usual</numbers>
  <window-width>720</window-width>
  <window-height>480</window-height>
  <last-server>127.0.0.1:5555</last-server>
  <last-port>COM3</last-port>
  <last-port-baud>0</last-port-baud>
  <reconnect>false</reconnect>
  <server name="Hall 2" address="192.0.2.7:5555"/>
  <station server="192.0.2.7:5555" address="5" name="Čerpadlo"/>
  <filter name="Drive retries" expression="addr == 5 &amp;&amp; retry"/>
  <recent-filter>problem</recent-filter>
  <recent-file>line.rcd</recent-file>
  <gsd>devices</gsd>
  <knows-findings>true</knows-findings>
  <column id="no" width="99" shown="true"/>
  <column id="time" width="70" shown="true"/>
  <column id="delta" width="64" shown="true"/>
  <column id="format" width="46" shown="true"/>
  <column id="route" width="68" shown="true"/>
  <column id="station" width="100" shown="true"/>
  <column id="saps" width="44" shown="true"/>
  <column id="control" width="34" shown="false"/>
  <column id="length" width="44" shown="false"/>
  <column id="service" width="132" shown="true"/>
  <column id="summary" width="300" shown="true"/>
  <column id="bytes" width="300" shown="false"/>
  <pane left="30"/>
  <pane panels="panel-findings panel-stations" active="1"/>
  <pane panels="panel-frames"/>
  <pane panels="panel-statistics" window="40 300 900 300"/>
</settings>
