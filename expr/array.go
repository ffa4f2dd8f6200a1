package expr

// array lays out the items of a byte array. An OFFSET_OF may come before its
// LABEL, so an item that holds one only takes its room at first, and is
// evaluated when all labels are known.
func (e *evaluator) array(n *array) (operand, error) {
	if len(n.items) == 0 {
		return operand{}, errorAt(n.offset(), ErrType, "a byte array needs at least one byte")
	}
	type gap struct {
		value       node
		start, size int
	}
	var gaps []gap
	data := make([]byte, 0, len(n.items))
	labels := map[string]int{}
	for _, item := range n.items {
		for _, label := range item.labels {
			if _, seen := labels[label]; !seen {
				labels[label] = len(data)
			}
		}
		if usesLabel(item.value) {
			size := reservedSize(item.value)
			gaps = append(gaps, gap{item.value, len(data), size})
			data = append(data, make([]byte, size)...)
			continue
		}
		bytes, err := e.item(item.value)
		if err != nil {
			return operand{}, err
		}
		data = append(data, bytes...)
	}

	outer := e.labels
	e.labels = labels
	defer func() { e.labels = outer }()
	for _, gap := range gaps {
		bytes, err := e.item(gap.value)
		if err != nil {
			return operand{}, err
		}
		if len(bytes) != gap.size {
			return operand{}, errorAt(gap.value.offset(), ErrType, "the size of an item cannot depend on OFFSET_OF")
		}
		copy(data[gap.start:], bytes)
	}
	return operand{kind: kindArray, offset: n.offset(), data: string(data)}, nil
}

// item returns the bytes of one item, in which a plain number is one byte.
func (e *evaluator) item(n node) (string, error) {
	value, err := e.eval(n)
	if err != nil {
		return "", err
	}
	if value.kind == kindWord {
		return "", value.numeric("an array")
	}
	if value.isNumeric() && value.width == 0 {
		if value.number.Sign() < 0 || value.number.BitLen() > 8 {
			return "", errorAt(value.offset, ErrOverflow, "%#x does not fit in a byte; a wider item needs UINT16(), UINT32() or UINT64()", value.number)
		}
		value.width = 1
	}
	bytes := value.bytes()
	return bytes, e.spend(value.offset, len(bytes))
}

// usesLabel reports whether n holds an OFFSET_OF outside any inner array, which
// has labels of its own.
func usesLabel(n node) (found bool) {
	walk(n, func(n node) bool {
		switch n.(type) {
		case *offsetOf:
			found = true
		case *array:
			return false
		}
		return !found
	})
	return found
}

func reservedSize(n node) int {
	switch n := n.(type) {
	case *cast:
		return n.to.size()
	case *group:
		return reservedSize(n.inner)
	}
	return 1
}
