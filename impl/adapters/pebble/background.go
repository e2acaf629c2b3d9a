package main

func (w *world) flush(*request, *answer) error { return w.sched.run(w.db.Flush) }

// Pebble's manual compaction takes no level, and includes its last key.
func (w *world) startCompaction(req *request, reply *answer) error {
	if keys := req.keyRange(); w.manual == nil && !req.isEmpty() {
		w.manual = w.sched.start(func() error { return compact(w.db, keys.Start, keys.End) })
		reply.Did = "picked"
	}
	return nil
}

// Pebble deletes files as soon as it can, so a step of `cleanup` finds nothing to do.
func (w *world) step(req *request, reply *answer) error {
	switch job(req.Service) {
	case flushJob:
		return w.stepFlush(reply)
	case ingestJob:
		return w.stepIngest(reply)
	case checkpointJob:
		return w.finishCheckpoint()
	case compactionJob:
		w.stepCompaction(reply)
	}
	return nil
}

func (w *world) stepFlush(reply *answer) error {
	if w.sched.resume(flushJob) {
		reply.Did = "wrote"
		return nil
	}
	reply.Did = "began"
	return w.sched.run(func() error {
		_, err := w.db.AsyncFlush()
		return err
	})
}

func (w *world) stepIngest(reply *answer) error {
	if w.ingesting == nil && len(w.prepared) > 0 {
		w.beginIngestion()
	}
	if w.ingesting != nil {
		reply.Did = "ok"
	}
	return w.finishIngestion(reply)
}

func (w *world) stepCompaction(reply *answer) {
	if w.sched.resume(compactionJob) {
		reply.Did = "wrote"
	} else if w.manual != nil {
		reply.Did = "waited"
		if !w.sched.resumeAny() {
			_ = w.sched.finish(w.manual) // the report has its error
		}
	}
}
