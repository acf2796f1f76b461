package matio

// WithChunkSize cuts the text into chunks of about n bytes.
func WithChunkSize(n int) Option { return func(s *settings) { s.chunkSize = n } }
