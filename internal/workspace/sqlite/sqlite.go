// Package sqlite reads the rows of a table from the bytes of an SQLite 3 file.
// That is all that UPT's database asks for, and a driver would need cgo or
// double the size of the program.
package sqlite

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Row is the columns of a row, numbers in decimal and NULL as "".
type Row []string

const (
	magic      = "SQLite format 3\x00"
	headerSize = 100
	// The kinds of page in a table's tree.
	interiorPage = 0x05
	leafPage     = 0x0D
)

var errDamaged = errors.New("the database is damaged")

// Table returns the rows of a table that have at least so many columns.
func Table(data []byte, name string, columns int) ([]Row, error) {
	db, err := open(data)
	if err != nil {
		return nil, err
	}
	// The first page starts the schema: type, name, table and root page.
	schema, err := db.rows(1, 4)
	if err != nil {
		return nil, err
	}
	for _, row := range schema {
		if root, err := strconv.Atoi(row[3]); err == nil && row[0] == "table" && strings.EqualFold(row[1], name) {
			return db.rows(root, columns)
		}
	}
	return nil, fmt.Errorf("the database has no table %s", name)
}

type database struct {
	data []byte
	// usable is a page's size, less the bytes that are reserved at its end.
	pageSize, usable int
	// seen makes a loop of pages an error, and bounds the work by the file's size.
	seen map[int]bool
	// budget is the bytes of rows that the file could still hold.
	budget int
}

func open(data []byte) (*database, error) {
	if len(data) < headerSize || !bytes.HasPrefix(data, []byte(magic)) {
		return nil, errors.New("it is no SQLite 3 database")
	}
	size := int(binary.BigEndian.Uint16(data[16:]))
	if size == 1 {
		size = 1 << 16
	}
	if encoding := binary.BigEndian.Uint32(data[56:]); encoding > 1 {
		return nil, errors.New("the database's text is not UTF-8")
	}
	if size < 512 {
		return nil, errDamaged
	}
	return &database{data: data, pageSize: size, usable: size - int(data[20]), seen: map[int]bool{}, budget: len(data)}, nil
}

func (db *database) page(number int) ([]byte, error) {
	if number < 1 || number > len(db.data)/db.pageSize || db.seen[number] {
		return nil, errDamaged
	}
	db.seen[number] = true
	return db.data[(number-1)*db.pageSize:][:db.usable], nil
}

func (db *database) rows(root, columns int) (rows []Row, err error) {
	for pending := []int{root}; len(pending) > 0; pending = pending[1:] {
		children, cells, err := db.node(pending[0])
		if err != nil {
			return nil, err
		}
		pending = append(pending, children...)
		for _, cell := range cells {
			row, err := db.row(cell)
			if err != nil {
				return nil, err
			}
			if len(row) >= columns {
				rows = append(rows, row)
			}
		}
	}
	return rows, nil
}

// node returns the children of an interior page, or the cells of a leaf.
func (db *database) node(number int) (children []int, cells [][]byte, err error) {
	page, err := db.page(number)
	if err != nil {
		return nil, nil, err
	}
	header := page
	if number == 1 {
		header = page[headerSize:]
	}
	interior, count, pointers := header[0] == interiorPage, int(binary.BigEndian.Uint16(header[3:])), header[8:]
	if interior {
		pointers = header[12:]
	}
	if !interior && header[0] != leafPage || 2*count > len(pointers) {
		return nil, nil, errDamaged
	}
	for i := range count {
		switch at := int(binary.BigEndian.Uint16(pointers[2*i:])); {
		case at+4 > len(page):
			return nil, nil, errDamaged
		case interior:
			children = append(children, int(binary.BigEndian.Uint32(page[at:])))
		default:
			cells = append(cells, page[at:])
		}
	}
	if interior {
		children = append(children, int(binary.BigEndian.Uint32(header[8:])))
	}
	return children, cells, nil
}

// row reads a cell, whose end may have spilled into a chain of other pages.
func (db *database) row(cell []byte) (Row, error) {
	size, cell := varint(cell)
	_, cell = varint(cell)
	if size > uint64(db.budget) {
		return nil, errDamaged
	}
	total := int(size)
	db.budget -= total
	local, link := db.localSize(total), 0
	if local < total {
		link = 4
	}
	if local+link > len(cell) {
		return nil, errDamaged
	}
	payload := bytes.Clone(cell[:local])
	for next := cell[local:]; len(payload) < total; {
		page, err := db.page(int(binary.BigEndian.Uint32(next)))
		if err != nil {
			return nil, err
		}
		payload, next = append(payload, page[4:min(len(page), 4+total-len(payload))]...), page
	}
	return decode(payload)
}

// localSize is how much of a row stays in its own page, as the file format fixes it.
func (db *database) localSize(total int) int {
	most, least := db.usable-35, (db.usable-12)*32/255-23
	if total <= most {
		return total
	}
	if local := least + (total-least)%(db.usable-4); local <= most {
		return local
	}
	return least
}

func decode(payload []byte) (row Row, err error) {
	size, rest := varint(payload)
	used := len(payload) - len(rest)
	if size > uint64(len(payload)) || int(size) < used {
		return nil, errDamaged
	}
	for types, body := payload[used:size], payload[size:]; len(types) > 0; {
		var kind uint64
		kind, types = varint(types)
		width := (kind - 12) / 2
		if kind < 12 {
			width = [...]uint64{0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0}[kind]
		}
		if width > uint64(len(body)) {
			return nil, errDamaged
		}
		row, body = append(row, value(kind, body[:width])), body[width:]
	}
	return row, nil
}

func value(kind uint64, raw []byte) string {
	switch {
	case kind >= 1 && kind <= 6:
		n := int64(int8(raw[0]))
		for _, b := range raw[1:] {
			n = n<<8 | int64(b)
		}
		return strconv.FormatInt(n, 10)
	case kind == 7:
		return strconv.FormatFloat(math.Float64frombits(binary.BigEndian.Uint64(raw)), 'f', -1, 64)
	case kind == 8 || kind == 9:
		return strconv.FormatUint(kind-8, 10)
	}
	return string(raw)
}

// varint reads SQLite's own kind: big-endian, with all eight bits of a ninth byte.
func varint(b []byte) (n uint64, rest []byte) {
	for i, c := range b {
		if i == 8 {
			return n<<8 | uint64(c), b[9:]
		}
		if n = n<<7 | uint64(c&0x7F); c < 0x80 {
			return n, b[i+1:]
		}
	}
	return n, nil
}
