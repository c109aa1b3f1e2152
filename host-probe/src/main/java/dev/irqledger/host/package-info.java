/**
 * What this host is: its kernel, how it accounts CPU time, its cycle counter and its network devices.
 * Every fact degrades to a stated default where it cannot be read.
 */
package dev.irqledger.host;
