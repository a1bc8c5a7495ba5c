using ProstheticController.Devices.Serial;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;
using ProstheticController.Simulation.Emulators.SerialText;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.SerialText;

/// <summary>The driver and the real executable, on a pty.</summary>
public sealed class SerialPortTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private SerialEmulator? _board;

    private string Address => $"serial://{_scratch["port"]}";

    public void Dispose()
    {
        _board?.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void The_limb_rides_out_the_board_being_unplugged()
    {
        var emg = new EmulatedEmg(Wearers.Layout, ["hand_close", "hand_open"]);
        SerialEmulator board = PlugIn(emg);
        using var run = new LiveRun(Wearers.Covariance, new Config { Source = Address });
        run.AssertRidesOutACut(board.Dispose, () => PlugIn(emg));
    }

    [Fact]
    public void Record_needs_no_layout_and_keeps_the_numbers_as_printed()
    {
        PlugIn(new EmulatedEmg(new SensorLayout(2, 100), [10, 700, 20, 800]));
        Child.Prosthetic("record", _scratch["out.bdf"], "--source", Address, "--seconds", "2").Succeeded();

        using var recording = new RecordingReader(_scratch["out.bdf"], new ReadOptions());
        Assert.Equal(2, recording.Channels);
        Assert.Equal(100, recording.RateHz, tolerance: 5);
        Assert.Equal(
            [10, 20, 700, 800],
            recording.ReadToEnd().Where(float.IsFinite).Select(value => MathF.Round(value)).Distinct().Order()
        );
    }

    [Fact]
    public void A_port_is_set_to_its_baud_and_has_one_reader_at_a_time()
    {
        using var pty = new Pty(_scratch["port"]);
        using (new Tty(pty.Path, 57_600, CancellationToken.None))
        {
            Assert.Contains(
                "close the serial monitor",
                Assert.Throws<IOException>(() => new Tty(pty.Path, 300, default)).Message
            );
        }

        // The last field of the kernel's termios2, which stty does not read.
        const string Speed =
            "import fcntl, os, sys; print(*memoryview(fcntl.ioctl(os.open(sys.argv[1], os.O_NOCTTY), 0x802C542A, bytes(44))).cast('I')[10:])";
        Assert.Equal("57600\n", Child.Run("python3", "-c", Speed, pty.Path).Succeeded().Output);
    }

    [Fact]
    public async Task A_read_sleeps_until_it_is_cancelled()
    {
        using var pty = new Pty(_scratch["port"]);
        using var stop = new CancellationTokenSource();
        using var port = new Tty(pty.Path, 115_200, stop.Token);
        Task reading = Task.Run(() => port.Read(TimeSpan.FromHours(1)).Length);
        await stop.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => reading.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public void Run_and_doctor_say_when_the_port_is_missing_or_is_a_file()
    {
        Child.Prosthetic("run", "--source", Address).RefusedWith("no such port");
        _scratch.Write("port", "1,2\n");
        Assert.Contains(Doctor.Examine(new Config { Source = Address }), finding =>
            finding is { Subject: "serial", IsProblem: true } && finding.Text.Contains("is no serial port")
        );
    }

    private SerialEmulator PlugIn(EmulatedEmg emg) =>
        _board = new SerialEmulator(new EmulatorOptions(emg, _scratch["port"]));
}
