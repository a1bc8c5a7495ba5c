namespace ProstheticController.Simulation.Emulators.Trigno;

/// <summary>The settings of an emulated utility, which outlive the client that made them.</summary>
internal sealed record UtilitySettings(bool IsCompatible = true, bool Upsamples = true, bool IsBigEndian = false)
{
    /// <summary>Null if the command is no question about them.</summary>
    public string? Answer(string command) =>
        command switch
        {
            "BACKWARDS COMPATIBILITY?" => IsCompatible ? "YES" : "NO",
            "UPSAMPLING?" => $"UPSAMPLING {(Upsamples ? "ON" : "OFF")}",
            "ENDIANNESS?" => IsBigEndian ? "BIG" : "LITTLE",
            _ => null,
        };

    /// <summary>Null if the command changes none of them.</summary>
    public UtilitySettings? After(string command) =>
        command.Split(' ') switch
        {
            ["BACKWARDS", "COMPATIBILITY", ("ON" or "OFF") and var state] => this with { IsCompatible = state == "ON" },
            ["UPSAMPLE", ("ON" or "OFF") and var state] => this with { Upsamples = state == "ON" },
            ["ENDIAN", ("BIG" or "LITTLE") and var order] => this with { IsBigEndian = order == "BIG" },
            _ => null,
        };
}
