using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Board;

/// <summary>Registers and their reset values are from NXP's data sheet.</summary>
public sealed class Pca9685Tests : IDisposable
{
    private const string Config = """
        {"source": "sim", "output": "pwm", "pwm": {"pca9685": {"servos": {"hand": {"channel": 3}, "forearm": {"channel": 4}}}},
         "tuning": {"joints": {"hand": {"gain": 0.1}}}}
        """;

    private const int Mode1 = 0x00;
    private const int Prescale = 0xFE;

    private readonly EmulatedBoard _board = new();

    public Pca9685Tests() => PowerUp();

    public void Dispose() => _board.Dispose();

    [SkippableFact]
    public void It_runs_at_50_Hz_sends_only_to_a_joint_that_moved_and_ends_with_the_service()
    {
        using Child run = _board.Play(Config.Replace("0.1", "1"), ("rest", 1.5), ("hand_close", 2));
        run.WaitFor("holding: the sensor");

        // 25 MHz ÷ 4096 ÷ 50 Hz − 1, and 2000 µs in ticks of 4.88 µs.
        Assert.Equal((121, 0x20, 410, null), (Registers()[Prescale], Registers()[Mode1], Ticks(3), Ticks(4)));
        run.Signal("TERM");
        run.Finish().Succeeded();
        Assert.Null(Ticks(3));
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_board_that_is_cut_off_in_mid_movement_holds_the_limb_and_resumes_without_a_jump(bool losesPower)
    {
        using Child run = _board.Start("run", Config, "--source", $"file:{Pumping()}");
        Eventually.Holds(() => Ticks(3) > 312);
        byte[] before = Registers();
        Store([]);
        run.WaitFor("does not answer; check its wiring");
        int heldAt = run.Output.Length;

        Action restore = losesPower ? PowerUp : () => Store(before);
        int? last = Ticks(3, before);
        restore();
        int? next = null;
        Eventually.Holds(() => (next = Ticks(3)) is not null && next != last);
        Assert.Contains("state   active", run.Output[heldAt..]);

        // A tenth of the travel; the joint covers that in a second.
        Assert.InRange(next!.Value, last!.Value, last.Value + 20);
    }

    [SkippableFact]
    public void Safe_off_switches_it_off_under_a_running_service_for_good()
    {
        using Child run = _board.Start("run", Config, "--source", $"file:{Pumping()}");
        Eventually.Holds(() => Ticks(3) is not null);
        _board.Run("safe-off", Config).Succeeded();
        run.WaitFor("switched off by safe-off");
        Assert.Equal(0x10, Registers()[Mode1] & 0x10);
    }

    [SkippableFact]
    public void An_elbow_keeps_its_pulses_when_the_service_ends_and_after_safe_off()
    {
        string arm = Config
            .Replace("forearm", "elbow")
            .Replace("""{"joints""", """{"motions": {"hand_close": "hand_close+elbow_flexion"}, "joints""");
        using Child run = _board.Play(arm, ("rest", 1.5), ("hand_close", 2));
        run.WaitFor("holding: the sensor");
        int? holding = Ticks(4);
        Assert.NotNull(holding);
        run.Signal("TERM");
        run.Finish().Succeeded();
        _board.Run("safe-off", arm).Succeeded();
        Assert.Equal((null, holding, 0), (Ticks(3), Ticks(4), Registers()[Mode1] & 0x10));
    }

    [SkippableFact]
    public void A_wrong_address_or_a_missing_bus_is_named()
    {
        _board
            .Run("run", Config.Replace("{\"servos\"", "{\"address\": \"0x41\", \"servos\""))
            .RefusedWith("0x41", "check its wiring, power and address");
        _board
            .Run("run", Config.Replace("{\"servos\"", "{\"bus\": 3, \"servos\""))
            .RefusedWith("/dev/i2c-3", "dtparam=i2c_arm=on", "modprobe i2c-dev");
    }

    private string Pumping() =>
        _board.Files.WriteRecording(
            "emg.csv",
            Wearers.Perform([
                .. Enumerable
                    .Repeat<(string, double)[]>([("rest", 1.2), ("hand_close", 1)], 20)
                    .SelectMany(pair => pair),
            ]),
            8
        );

    private void PowerUp()
    {
        byte[] registers = new byte[256];
        (registers[Mode1], registers[Prescale]) = (0x11, 0x1E);
        for (int channel = 0; channel < 16; channel++)
        {
            registers[9 + (4 * channel)] = 0x10;
        }

        Store(registers);
    }

    private void Store(byte[] registers) => _board.Files.Write("dev/i2c-1", registers);

    private byte[] Registers() => File.ReadAllBytes(_board.Files["dev/i2c-1"]);

    /// <summary>Null while the channel is off.</summary>
    private int? Ticks(int channel, byte[]? registers = null) =>
        BitConverter.ToUInt16(registers ?? Registers(), 8 + (4 * channel)) is < 0x1000 and var ticks ? ticks : null;
}
