// Port.S
