"""Standard Webhooks, both ways.

Out: `outbox` notes an event in its transaction, `sending` has a worker call the endpoint, `finalising` fixes the body
before the first try, and `retries` decides what follows each. In: `senders` post answers, which `intake` accepts.
"""
