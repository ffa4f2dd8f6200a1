package workspace_test

import (
	"testing"
	"time"

	"github.com/edkpack/edkpack/internal/workspace"
	"github.com/edkpack/edkpack/internal/workspace/journal"
	"github.com/edkpack/edkpack/model"
)

// run makes one change as a command would, and returns the reasons for a refusal.
func run(t testing.TB, dir string, disk journal.Opener, r workspace.Request) (model.Diagnostics, error) {
	t.Helper()
	w, diags := workspace.Open(t.Context(), dir, workspace.Options{Disk: disk})
	if w == nil {
		return diags, diags.Err()
	}
	defer w.Close()
	r.Now = time.Unix(1700000000, 0)
	plan, diags := w.Plan(r)
	if plan == nil {
		return diags, diags.Err()
	}
	defer plan.Close()
	return plan.Commit(t.Context(), func(_, _ int64) {})
}
