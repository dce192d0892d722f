# Builds a program from Structured Text and C, one object for each file.
# Set the variables below as you need, then `include ferrule.mk`.
#
#   make          builds $(BUILD)/$(NAME)
#   make run      runs it, under QEMU if it is for another processor
#   make test     runs the TEST blocks
#   make clean

NAME       ?= program
ST_SOURCES ?= $(wildcard *.st)
# They can include "$(NAME).h" and "ferrule_rt.h".
C_SOURCES  ?= $(wildcard *.c)
# A triple, or empty for this machine.
TARGET     ?=
STFLAGS    ?= -O2
# Optimises across the objects when they are linked. Set it empty for a quicker link.
LTO        ?= --lto
CFLAGS     ?= -O2 -Wall -Wextra
# For the C driver, when it links.
LDFLAGS    ?=
RUN_ARGS   ?=
BUILD      ?= build/$(or $(TARGET),host)
FERRULE    ?= ferrule

qemu_board = qemu-system-arm -M $(1) -display none -nic none -chardev stdio,id=console \
             -semihosting-config enable=on,chardev=console -kernel
cortex_m   = arm-none-eabi-gcc $(1) --specs=picolibc.specs
is_musl   := $(findstring -musl,$(TARGET))

# Set TARGET_CC for a vendor's compiler or another core, and RUNNER for another board.
ifneq ($(findstring v6m-,$(TARGET)),)
  TARGET_CC ?= $(call cortex_m,-mcpu=cortex-m0plus)
  RUNNER    ?= $(call qemu_board,microbit)
else ifneq ($(findstring v7m-,$(TARGET)),)
  TARGET_CC ?= $(call cortex_m,-mcpu=cortex-m3)
  RUNNER    ?= $(call qemu_board,mps2-an385)
else ifneq ($(findstring v7em-,$(TARGET)),)
  float     := $(if $(filter %hf,$(TARGET)),-mfloat-abi=hard -mfpu=fpv4-sp-d16,-mfloat-abi=soft)
  TARGET_CC ?= $(call cortex_m,-mcpu=cortex-m4 $(float))
  RUNNER    ?= $(call qemu_board,mps2-an386)
else ifneq ($(findstring v8m.main-,$(TARGET)),)
  TARGET_CC ?= $(call cortex_m,-march=armv8-m.main -mthumb -mfloat-abi=hard -mfpu=fpv5-sp-d16)
  RUNNER    ?= $(call qemu_board,mps2-an505)
else ifneq ($(filter aarch64-% arm64-%,$(TARGET)),)
  TARGET_CC ?= aarch64-linux-$(if $(is_musl),musl,gnu)-gcc
  RUNNER    ?= qemu-aarch64 -L /usr/aarch64-linux-gnu
else ifneq ($(filter arm% thumb%,$(TARGET)),)
  TARGET_CC ?= arm-linux-$(if $(is_musl),musl,gnu)eabihf-gcc
  RUNNER    ?= qemu-arm -L /usr/arm-linux-gnueabihf
else
  TARGET_CC ?= $(if $(is_musl),x86_64-linux-musl-gcc,$(CC))
endif

target_flag := $(if $(TARGET),--target $(TARGET))
objects     := $(ST_SOURCES:%=$(BUILD)/%.o) $(C_SOURCES:%=$(BUILD)/%.o)
header      := $(BUILD)/$(NAME).h

.PHONY: all run test clean
.DELETE_ON_ERROR:

all: $(BUILD)/$(NAME)

$(BUILD)/$(NAME): $(objects)
	$(FERRULE) build $(target_flag) $(STFLAGS) $(LTO) --linker '$(TARGET_CC)' $(LDFLAGS:%=--link-arg=%) $(objects) -o $@

# Each file sees the declarations of all. Its .d file lists those that it really uses.
$(BUILD)/%.st.o: %.st
	@mkdir -p $(@D)
	$(FERRULE) build -c $(target_flag) $(STFLAGS) $(LTO) $< $(ST_SOURCES:%=-i %) --dep-file $(@:.o=.d) -o $@

$(BUILD)/%.c.o: %.c | $(header) $(BUILD)/ferrule_rt.h
	@mkdir -p $(@D)
	$(TARGET_CC) -c $(CFLAGS) -ffunction-sections -fdata-sections -I$(BUILD) -MD -MP $< -o $@

$(header): $(ST_SOURCES)
	@mkdir -p $(@D)
	$(FERRULE) header $(target_flag) $(STFLAGS) --no-warnings $(ST_SOURCES) -o $@

$(BUILD)/ferrule_rt.h:
	$(FERRULE) runtime $(target_flag) -o $(@D)

run: $(BUILD)/$(NAME)
	@$(RUNNER) $< $(RUN_ARGS)

test:
	@$(FERRULE) test $(target_flag) $(STFLAGS) $(ST_SOURCES)

clean:
	rm -rf $(BUILD)

-include $(objects:.o=.d)
