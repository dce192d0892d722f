/* Memory that both of QEMU's boards have. picolibc's script does the rest. */
__flash = 0x00000000;
__flash_size = 256K;
__ram = 0x20000000;
__ram_size = 16K;

INCLUDE picolibc.ld
