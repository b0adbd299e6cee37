<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="rmfpga verify" tests="1" failures="0" errors="0" time="0.077">
  <testsuite name="rmfpga verify" tests="1" failures="0" errors="0" time="0.077" timestamp="2026-12-24T21:44:10">
    <properties>
      <property name="schema" value="1"></property>
      <property name="verdict" value="pass"></property>
      <property name="frames" value="100"></property>
      <property name="simulated" value="true"></property>
      <property name="seed" value="1"></property>
    </properties>
    <testcase name="channel, p = 0.02" classname="rmfpga.verify" time="0.002"></testcase>
  </testsuite>
</testsuites>
