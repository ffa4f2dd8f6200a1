package diff

import "github.com/edkpack/edkpack/model"

// Summary is a report for scripts. Its lists are never null.
type Summary struct {
	Impact     Impact             `json:"impact"`
	Units      []summaryUnit      `json:"units"`
	Changes    []summaryChange    `json:"changes"`
	Violations []model.Diagnostic `json:"violations"`
}

type summaryUnit struct {
	Kind   string   `json:"kind"`
	Name   string   `json:"name,omitempty"`
	Path   string   `json:"path,omitempty"`
	Old    model.ID `json:"old,omitzero"`
	New    model.ID `json:"new,omitzero"`
	Impact Impact   `json:"impact"`
}

type summaryChange struct {
	// Manifest is the Path of the change's unit.
	Manifest string `json:"manifest,omitempty"`
	Change
	Summary string `json:"summary"`
}

// Summary returns the report with flat lists, which are easier to filter.
func (r *Report) Summary(violations model.Diagnostics) Summary {
	s := Summary{r.Impact, []summaryUnit{}, []summaryChange{}, append([]model.Diagnostic{}, violations...)}
	for _, u := range r.all() {
		if u != r.Unit || len(u.Changes) > 0 {
			s.Units = append(s.Units, summaryUnit{u.Kind, u.Name, u.Path, u.Old, u.New, u.Impact})
		}
		for _, c := range u.Changes {
			s.Changes = append(s.Changes, summaryChange{u.Path, c, c.String()})
		}
	}
	return s
}
