#compdef edkpack
# Completion of edkpack for zsh.

_edkpack() {
	local program=${(Q)words[1]} line
	local -a answer candidates
	answer=("${(@f)$("${program/#\~/$HOME}" __complete "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)}")
	if [[ $answer[1] == words ]]; then
		for line in "${(@)answer[2,-1]}"; do
			candidates+=("${line/$'\t'/:}")
		done
		_describe edkpack candidates
		return
	fi
	compset -P 1 '--[^=]#='
	if [[ $answer[1] == folders ]]; then
		_files -/
	else
		_files
	fi
}

# The file is either loaded from $fpath as the function's body, or sourced.
if [[ $funcstack[1] == _edkpack ]]; then
	_edkpack "$@"
else
	compdef _edkpack edkpack
fi
