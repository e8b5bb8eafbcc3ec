package cpuref

//go:generate go run -C gen . ..
