package org.agecmpc.spark;

import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/**
 * On request, fails the first attempt at each stage's first task, once it has done all its work.
 */
public final class LostTasks implements SparkPlugin {
  /** The local property that asks for it. */
  static final String PROPERTY = "test.loseTasks";

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void onTaskStart() {
        TaskContext task = TaskContext.get();
        if (Boolean.parseBoolean(task.getLocalProperty(PROPERTY))
            && task.partitionId() == 0
            && task.attemptNumber() == 0) {
          TaskCompletionListener lose =
              done -> {
                throw new IllegalStateException("a passing fault");
              };
          task.addTaskCompletionListener(lose);
        }
      }
    };
  }
}
