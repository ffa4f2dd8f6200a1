Private/Shared.c
