/** The two sources of receive work on the real kernel, and the commands that examine and calibrate a host. */
package dev.irqledger.system.sources;
