# Builds a bitstream in Vivado's non-project mode. `rmfpga build` puts these settings above it:
# part, top, sources, constraints, generics and bitstream.

proc stage {name} {
    puts "rmfpga stage: $name"
    flush stdout
}

proc read_file {path} {
    set file [open $path]
    set text [read $file]
    close $file
    return $text
}

# Vivado writes a bitstream whatever the slack, and calls timing met if nothing is constrained.
proc check_timing_report {path} {
    set report [read_file $path]
    if {![string match "*All user specified timing constraints are met*" $report]} {
        error "timing is not met: see $path, and build with a lower --clock-mhz"
    }
    set unchecked {register/latch pins? with no clock|pins? that (is|are) not constrained|combinational}
    if {[regexp "There (is|are) \[1-9\]\[0-9\]* ($unchecked)\[^\n\]*" $report finding]} {
        error "some logic is unconstrained, so its timing is unknown: see $path\n$finding"
    }
}

cd [file dirname [file normalize [info script]]]
file delete $bitstream utilization.rpt timing.rpt

# Before 2018, Vivado refuses $clog2 in a constant function. Before 2020.2, it could drop a tree of ?:
# in generate loops with no warning: see https://github.com/lowRISC/opentitan/issues/1408.
if {![catch {version -short} found]} {
    puts "rmfpga version: $found"
    if {[scan $found %d.%d year update] == 2 && 10 * $year + $update < 20202} {
        puts "CRITICAL WARNING: Vivado $found may refuse this design, or build it wrongly with no message: use 2020.2 or later"
    }
}

if {[llength [get_parts -quiet $part]] == 0} {
    puts "ERROR: this Vivado does not have the part $part: add its family in Vivado's installer. Virtex-7 needs the paid edition"
    exit 1
}

# With these warnings Vivado drops an initial block, and so leaves a table full of zeros.
foreach id {{Synth 8-311} {Synth 8-6896}} {
    set_msg_config -id $id -new_severity ERROR
}

stage "synthesis"
foreach source $sources {
    read_verilog -sv $source
}
read_xdc $constraints
set options {}
foreach generic $generics {
    lappend options -generic $generic
}
synth_design -top $top -part $part {*}$options
write_checkpoint -force synthesised.dcp
report_utilization -file utilization.rpt

stage "placement"
opt_design
place_design
phys_opt_design
write_checkpoint -force placed.dcp

stage "routing"
route_design
report_timing_summary -max_paths 10 -file timing.rpt
if {[string match "*Timing constraints are not met*" [read_file timing.rpt]]} {
    stage "optimisation after routing, since timing is not met"
    phys_opt_design
    report_timing_summary -max_paths 10 -file timing.rpt
}
write_checkpoint -force routed.dcp

stage "reports"
report_utilization -file utilization.rpt
report_route_status -file route_status.rpt
report_drc -file drc.rpt
check_timing_report timing.rpt

stage "bitstream"
write_bitstream -force $bitstream
