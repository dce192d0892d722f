# Decodes a drive's status frame in place. Try `ferrule layout . --type Telegram`.
NAME = decode

include ../ferrule.mk
