package dev.irqledger.sim;

import java.util.Arrays;

/** Runnable tasks that are on no CPU, in no order. There are seldom more than a few, so the scheduler scans them. */
final class RunQueue {
    private Task[] tasks = new Task[4];
    private int size;

    void add(Task task) {
        if (size == tasks.length) {
            tasks = Arrays.copyOf(tasks, 2 * size);
        }
        // A lone reader comes back to the slot that it left, and the garbage collector's write barrier is dear.
        if (tasks[size] != task) {
            tasks[size] = task;
        }
        size++;
    }

    void remove(Task task) {
        size--;
        for (int i = 0; i < size; i++) {
            if (tasks[i] == task) {
                tasks[i] = tasks[size];
                return;
            }
        }
    }

    int size() {
        return size;
    }

    Task get(int index) {
        return tasks[index];
    }
}
