package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"os"

	"github.com/jszwec/csvutil"

	"github.com/rmfpga/rmfpga/internal/system/atomicfile"
)

// readData reads a CSV file of docs/data, with a column for each field of Row.
func readData[Row any](path string) (rows []Row, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if err := csvutil.Unmarshal(text, &rows); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

// writeData is the inverse of readData. It keeps four digits of each rate.
func writeData[Row any](path string, rows []Row) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		table := csv.NewWriter(w)
		encoder := csvutil.NewEncoder(table)
		encoder.WithMarshalers(csvutil.MarshalFunc(func(x float64) ([]byte, error) { return fmt.Appendf(nil, "%.4g", x), nil }))
		err := encoder.Encode(rows)
		table.Flush()
		return cmp.Or(err, table.Error())
	})
}
