<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="rmfpga verify" tests="1" failures="1" errors="0" time="0.290">
  <testsuite name="rmfpga verify" tests="1" failures="1" errors="0" time="0.290" timestamp="2026-12-21T09:29:38">
    <properties>
      <property name="schema" value="1"></property>
      <property name="verdict" value="fail"></property>
      <property name="frames" value="2"></property>
      <property name="simulated" value="true"></property>
      <property name="seed" value="1"></property>
    </properties>
    <testcase name="vectors" classname="rmfpga.verify" time="0.000">
      <failure message="0 mismatches and 1 difference from the file&#39;s decoded column in 2 frames">Difference from the decoded column at wrong.csv:3 (the golden decoder agrees with the device)&#xA;  sent      1111000000000000&#xA;  received  1111000000000001&#xA;  expected  1111111111111111&#xA;  actual    1111000000000000&#xA;                ^^^^^^^^^^^^&#xA;  differs   at bits 4 5 6 7 8 9 10 11 12 13 14 15&#xA;To replay: rmfpga verify -m 4 -r 2 --vectors /src/rmfpga-failures.csv</failure>
    </testcase>
  </testsuite>
</testsuites>
