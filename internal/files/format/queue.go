package format

// A Queue reads items ahead of their use, so that they can be looked at first.
type Queue[T any] struct {
	// Read gives each item, and then an error for good.
	Read func() (T, error)
	// Ahead holds the items that are read but not yet taken, and Ended what follows them, if that is known.
	Ahead []T
	Ended error
}

// Grow reads one more item ahead, and reports whether there was one.
func (q *Queue[T]) Grow() bool {
	if q.Ended == nil {
		var item T
		if item, q.Ended = q.Read(); q.Ended == nil {
			q.Ahead = append(q.Ahead, item)
		}
	}
	return q.Ended == nil
}

// Next takes the next item.
func (q *Queue[T]) Next() (item T, err error) {
	if len(q.Ahead) > 0 {
		item, q.Ahead[0], q.Ahead = q.Ahead[0], item, q.Ahead[1:]
		return item, nil
	} else if q.Ended == nil {
		item, q.Ended = q.Read()
	}
	return item, q.Ended
}
