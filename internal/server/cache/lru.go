package cache

import "container/list"

// lru orders sized values by their last use. It is not safe for concurrent use.
type lru[V any] struct {
	order list.List // of lruItem[V], the most recent first
	index map[string]*list.Element
	size  int64
}

type lruItem[V any] struct {
	key   string
	value V
	size  int64
}

// use returns a value and makes it the most recent.
func (l *lru[V]) use(key string) (value V, found bool) {
	element, found := l.index[key]
	if !found {
		return value, false
	}
	l.order.MoveToFront(element)
	return element.Value.(lruItem[V]).value, true
}

func (l *lru[V]) add(key string, value V, size int64) {
	if l.index == nil {
		l.index = map[string]*list.Element{}
	}
	l.remove(key)
	l.index[key] = l.order.PushFront(lruItem[V]{key, value, size})
	l.size += size
}

func (l *lru[V]) remove(key string) {
	if element, found := l.index[key]; found {
		l.size -= l.order.Remove(element).(lruItem[V]).size
		delete(l.index, key)
	}
}

// shrink drops the least recent values until the rest fit in size, and returns those dropped.
func (l *lru[V]) shrink(size int64) (dropped []V) {
	for l.size > size && l.order.Len() > 0 {
		oldest := l.order.Back().Value.(lruItem[V])
		l.remove(oldest.key)
		dropped = append(dropped, oldest.value)
	}
	return dropped
}
