# Completion of gpubim for PowerShell. In $PROFILE: gpubim completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName gpubim -ScriptBlock {
    param($current, $line, $cursor)
    $offers = @{
# CASES
    }
    $typed = @($line.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    $contexts = if ($typed.Count -le 1) { 'gpubim' } else {
        "$($typed[1]) $($typed[-1])", "$($typed[1]) $("$current "[0])", $typed[1]
    }
    $context = $contexts | Where-Object { $offers.ContainsKey($_) } | Select-Object -First 1

    # With no result, PowerShell lists files.
    if ($context -and $offers[$context] -cne 'FILES') {
        $offers[$context].Split(' ') | Where-Object { $_ -and $_.StartsWith($current) } |
            ForEach-Object { [System.Management.Automation.CompletionResult]::new($_) }
    }
}
