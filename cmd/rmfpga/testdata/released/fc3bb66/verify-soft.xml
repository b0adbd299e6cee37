<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="rmfpga verify" tests="1" failures="0" errors="0" time="5.753">
  <testsuite name="rmfpga verify" tests="1" failures="0" errors="0" time="5.753" timestamp="2026-12-24T21:44:11">
    <properties>
      <property name="schema" value="1"></property>
      <property name="verdict" value="pass"></property>
      <property name="frames" value="100"></property>
      <property name="simulated" value="true"></property>
      <property name="seed" value="1"></property>
    </properties>
    <testcase name="channel, Eb/N0 = 2.8 dB" classname="rmfpga.verify" time="0.004"></testcase>
  </testsuite>
</testsuites>
