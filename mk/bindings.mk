LIBRARY := bin/librmfpga$(if $(filter Darwin,$(shell uname)),.dylib,.so)

.PHONY: library python-bench

# Go turns cgo off where it finds no C compiler, and the program needs none.
library: ## Build the C library in bin/, if there is a C compiler
	if [ "$$($(GO) env CGO_ENABLED)" = 1 ]; then \
	  $(GO) build -buildmode=c-shared -o $(LIBRARY) ./bindings/c && rm bin/librmfpga.h && cp bindings/c/rmfpga.h bin; \
	else echo "Leaving out $(LIBRARY), which needs a C compiler."; fi

python-bench: setup ## Measure the Python package's frames a second on one core
	RMFPGA_TEST_ALL=1 $(GO) test ./bindings/c -run '^$$' -bench Python -benchtime 1x
