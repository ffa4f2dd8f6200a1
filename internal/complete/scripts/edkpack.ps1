# Completion of edkpack for PowerShell 5.1 and later.

Register-ArgumentCompleter -Native -CommandName edkpack, edkpack.exe -ScriptBlock {
    param($word, $command, $cursor)
    $before = @($command.CommandElements | Select-Object -Skip 1 |
        Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    # PowerShell 5.1 drops an empty argument, and edkpack takes a space for one.
    $typed = if ($word) { $word } else { ' ' }
    $answer = @(& $command.GetCommandName() __complete @before $typed 2>$null)
    # Where nothing is returned, PowerShell offers files and folders.
    $answer | Select-Object -Skip 1 | ForEach-Object {
        $candidate, $help = $_ -split "`t", 2
        if (-not $help) { $help = $candidate }
        [System.Management.Automation.CompletionResult]::new($candidate, $candidate, 'ParameterValue', $help)
    }
}
