/**
 * The agent's options, defined once.
 * The agent, the recorder and the command line all parse them here.
 */
package dev.irqledger.agent.options;
