"""Where was this call? One answer, for logs and for live spots alike."""
