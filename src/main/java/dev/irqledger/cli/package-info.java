/**
 * The command line: one thin class for each command.
 * Results go to standard output, progress and warnings to standard error.
 */
package dev.irqledger.cli;
