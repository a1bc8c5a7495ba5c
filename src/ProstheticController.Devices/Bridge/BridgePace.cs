namespace ProstheticController.Devices.Bridge;

/// <summary>
/// Checks a bridge's rate against the one that it states. Its scans are also its clock, so at a wrong rate its time-outs
/// and slew limits are wrong too. Reports are numbered, so neither a loss nor a busy computer passes for that.
/// </summary>
internal sealed class BridgePace(string path)
{
    /// <summary>A Nano's resonator is within 1 %. The rest is for measuring it in one second.</summary>
    private const double Tolerance = 0.15;

    private RateCheck? _check;
    private BridgeReport? _last;
    private long _scans;
    private volatile bool _isKnown;
    private volatile string? _problem;

    /// <summary>False for the first second. Any thread may read it.</summary>
    public bool IsKnown => _isKnown;

    /// <summary>Null unless the rate is wrong. The first figure stands, so that the status keeps still. Any thread may read it.</summary>
    public string? Problem => _problem;

    public void Count(BridgeReport report)
    {
        _check ??= RateCheck.Quick(report.Layout.RateHz, Tolerance, TimeProvider.System);
        _check.Count(_scans += BridgeReport.Scans * report.StepsAfter(_last ?? report));
        _last = report;
        _problem = _check.IsWrong
            ? _problem
                ?? $"{path}: the bridge {_check.Mismatch}; firmware from before 0.2.0 runs fast, so flash it again with make -C firmware-bridge flash"
            : null;
        _isKnown |= _check.IsWrong || _check.IsRight;
    }
}
