// Package wakeup has only tests: a model of the protocol in sched/sleep.go, and an
// explorer that checks it in every interleaving. Change the two together.
package wakeup
