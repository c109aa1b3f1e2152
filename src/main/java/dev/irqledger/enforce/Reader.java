package dev.irqledger.enforce;

import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.irqledger.scheduling.Priority;
import java.util.List;

/** A thread that reads sockets which the device feeds, and those sockets' ports. */
public record Reader(
        int tid,
        String name,
        @JsonSerialize(using = ToStringSerializer.class) Priority priority,
        List<Integer> ports) {}
