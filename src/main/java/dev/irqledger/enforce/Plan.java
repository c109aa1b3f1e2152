package dev.irqledger.enforce;

import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import dev.irqledger.scheduling.Priority;
import java.util.List;

/**
 * What enforcing would do to a device at this moment.
 *
 * @param agent whether the process has an agent; without one, a reader is found only if it sleeps now and then
 * @param portsWithoutReader sockets of the process that the device feeds, and for which no reader was found
 * @param napiPriority what each of the device's NAPI threads is given
 */
public record Plan(
        String device,
        boolean alreadyThreaded,
        boolean agent,
        List<Reader> readers,
        List<Integer> portsWithoutReader,
        @JsonSerialize(using = ToStringSerializer.class) Priority napiPriority) {}
