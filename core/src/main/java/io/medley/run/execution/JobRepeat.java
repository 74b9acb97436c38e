package io.medley.run.execution;

import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.ResultFolder;
import io.medley.run.execution.Plan.Job;
import java.util.ArrayList;
import java.util.List;

/** One repeat of a job, which is a thread's unit of work. */
record JobRepeat(Job job, RepeatKey key, RepeatStore store) {

  static List<JobRepeat> allOf(List<Job> jobs, Cases cases, ResultFolder folder) {
    List<JobRepeat> repeats = new ArrayList<>();
    for (Job job : jobs) {
      for (int number = 1; number <= job.repeats(); number++) {
        RepeatKey key = cases.key(job.number(), number);
        repeats.add(new JobRepeat(job, key, RepeatStore.of(folder, key, job.repeats())));
      }
    }
    return repeats;
  }

  long id() {
    return (long) job.number() << Integer.SIZE | key.number();
  }

  boolean isOfSweep() {
    return key.sweepCase().isPresent();
  }
}
