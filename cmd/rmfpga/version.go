package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// version and commit are set with -ldflags -X by builds that have no git checkout to read.
var version, commit string

func versionText() string {
	release, revision := buildVersion()
	return fmt.Sprintf("rmfpga %s\ncommit    %s\nbuilt     %s %s/%s\n",
		release, revision, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func buildVersion() (release, revision string) {
	release, revision = "devel", "unknown"
	if info, ok := debug.ReadBuildInfo(); ok {
		if v := info.Main.Version; v != "" && v != "(devel)" {
			release = v
		}
		for _, setting := range info.Settings {
			switch {
			case setting.Key == "vcs.revision":
				revision = setting.Value
			case setting.Key == "vcs.modified" && setting.Value == "true":
				revision += " (modified)"
			}
		}
	}
	if version != "" {
		release = version
	}
	if commit != "" {
		revision = commit
	}
	return release, revision
}
