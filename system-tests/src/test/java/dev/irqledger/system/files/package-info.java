/** The packaged product on files as they really come, and as it is handed to users. */
package dev.irqledger.system.files;
