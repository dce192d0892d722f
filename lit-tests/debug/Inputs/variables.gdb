set host-charset UTF-8
set print array-indexes on
break variables.st:50
break Motor
break Scale
break Motor.Stop
run
next
print table
print table[-1]
whatis table
print grid
print grid[2][1]
print signal
print ratio
print fill
print tiny
print name
print wide
print flags
print first.next->value
print ticks
print lamp
continue
next
print target
print speed
print log
print change
print drive
continue
backtrace
print unit
continue
print speed
