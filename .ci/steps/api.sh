# Nothing that was exported has been removed or changed.
go run ./internal/tools/apicheck
