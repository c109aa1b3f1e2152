/** Opens users' files, however they were saved, and says what is wrong with those that cannot be used. */
package dev.irqledger.input;
