# Builds the runtime with sanitizers, and fuzzes its readers:
#
#     make -j2 -C runtime-c/fuzz fuzz DURATION=600
#
# Corpora and findings are kept in $(OUT).

CLANG ?= clang-22
OUT ?= ../../target/fuzz
DURATION ?= 60
LIMIT ?= -max_total_time=$(DURATION)

FLAGS := -std=c11 -O1 -g -Wall -Wextra -Werror -ffp-contract=off -fno-strict-aliasing \
	-fsanitize=address,undefined -fno-sanitize-recover=all
SOURCES := $(wildcard ../core/*.c ../data/*.c ../posix/*.c)
HEADERS := $(wildcard ../*/*.h)
FUZZERS := csv retain strings

.PHONY: fuzz
.SECONDARY:

fuzz: $(FUZZERS:%=fuzz-%)

fuzz-%: $(OUT)/%
	mkdir -p $<-corpus
	$< $(LIMIT) -timeout=10 -dict=words.dict -artifact_prefix=$<- $<-corpus

$(FUZZERS:%=$(OUT)/%): $(OUT)/%: %.c variables.c $(OUT)/libferrule_rt.a
	$(CLANG) $(FLAGS) -ffreestanding -fsanitize=fuzzer $^ -o $@

$(OUT)/libferrule_rt.a: $(SOURCES:../%.c=$(OUT)/%.o)
	rm -f $@
	$(AR) qcs $@ $^

$(OUT)/%.o: ../%.c $(HEADERS)
	mkdir -p $(@D)
	$(CLANG) $(FLAGS) -ffreestanding -fsanitize=fuzzer-no-link -c $< -o $@
