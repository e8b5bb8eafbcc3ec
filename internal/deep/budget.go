package deep

import (
	"cmp"
	"context"
	"sync/atomic"
)

type lengthKey struct{}

// WithMaxLength returns a context under which Reach gives ErrTooLong past fewer steps than MaxLength.
func WithMaxLength(ctx context.Context, steps int) context.Context {
	return context.WithValue(ctx, lengthKey{}, min(steps, MaxLength))
}

func allowedLength(ctx context.Context) int {
	steps, _ := ctx.Value(lengthKey{}).(int)
	return cmp.Or(steps, MaxLength)
}

var cacheLimit atomic.Int64

// LimitCaches sets the bytes that each Cache of the process may spend on orbits that are not in use.
func LimitCaches(bytes int) { cacheLimit.Store(int64(bytes)) }

func cacheBudget() int { return cmp.Or(int(cacheLimit.Load()), cacheBytes) }
