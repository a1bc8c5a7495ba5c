using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ProstheticController.Simulation.Emulators.SerialText;

/// <summary>A board that prints a banner and then its samples, on a pty. A pty has no baud rate to keep to.</summary>
internal sealed class SerialEmulator : IEmulator
{
    /// <summary>In millivolts, as the simulated wearer's profiles are.</summary>
    private const double VoltsPerUnit = 1e-3;

    /// <summary>As a USB adapter hands its bytes over.</summary>
    private static readonly TimeSpan PacketPeriod = TimeSpan.FromMilliseconds(4);

    private readonly EmulatedEmg _emg;
    private readonly string? _demoProfile;
    private readonly Pty _pty;
    private readonly Thread _thread;
    private readonly ManualResetEventSlim _ending = new(false, spinCount: 0);

    /// <param name="demoProfile">The profile that its command names, if the signal has the demo's layout.</param>
    /// <exception cref="InputException">The place is taken.</exception>
    public SerialEmulator(EmulatorOptions options, string? demoProfile = null)
    {
        (_emg, _pty) = (options.Emg, new Pty(options.At));
        _demoProfile = _emg.Layout == SimulatedWearer.DefaultLayout ? demoProfile : null;
        _thread = new Thread(Print) { Name = "emulated sketch", IsBackground = true };
        _thread.Start();
    }

    public string Port => _pty.Path;

    public string Address => $"serial://{_pty.Path}";

    public string RunCommand =>
        $"prosthetic run --source {ShellWord.Quoted(Address)}"
        + (_demoProfile is null ? "" : $" --profile {ShellWord.Quoted(_demoProfile)}");

    public void Dispose()
    {
        _ending.Set();
        _thread.Join();
        _pty.Dispose();
    }

    private static string Printed(float sample) =>
        float.IsNaN(sample) ? "nan" : sample.ToString(CultureInfo.InvariantCulture);

    private void Print()
    {
        float[] frame = new float[_emg.Layout.Channels];
        var text = new StringBuilder("EMG sketch 1.0 is starting\r\n");
        for (long start = Stopwatch.GetTimestamp(), printed = 0; !_ending.Wait(PacketPeriod); text.Clear())
        {
            for (long due = _emg.FramesSince(start); printed < due; printed++)
            {
                _emg.Next(frame, VoltsPerUnit);
                text.AppendJoin(',', frame.Select(Printed)).Append("\r\n");
            }

            _pty.Write(Encoding.ASCII.GetBytes(text.ToString()));
        }
    }
}
