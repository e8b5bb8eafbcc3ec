//go:build cgo

package main

func init() { hasShaders = true }
