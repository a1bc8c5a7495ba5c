using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Clinic.Modelling;

/// <summary>Another controller, to compare with: a program that answers samples as <c>replay - --lockstep</c> does.</summary>
internal sealed class LockstepController : IDisposable
{
    private readonly Process _process;
    private readonly string _name;
    private readonly CancellationTokenRegistration _ending;
    private int[]? _columns;
    private LimbValues _velocities;

    /// <exception cref="InputException">The program cannot be started.</exception>
    public LockstepController(string program, int channels, CancellationToken cancel)
    {
        _name = InputException.Printable(program);
        try
        {
            _process = Process.Start(
                new ProcessStartInfo(program) { RedirectStandardInput = true, RedirectStandardOutput = true }
            )!;
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw new InputException($"{_name}: cannot be started", "give --controller an executable file", error);
        }

        _ending = cancel.Register(() => _process.Kill(entireProcessTree: true));
        Header = string.Join(',', RecordingInfo.Numbered(channels)) + "\n";
    }

    /// <summary>Until it has been sent.</summary>
    private string Header { get; set; }

    /// <summary>Returns a decision that has nothing but the velocities of the program's latest row.</summary>
    /// <exception cref="InputException">The program has ended, or its answer is not such rows.</exception>
    public Decision Decide(float[][] frames)
    {
        IEnumerable<string> rows = frames.Select(frame =>
            string.Join(',', frame.Select(sample => sample.ToString(CultureInfo.InvariantCulture)))
        );
        try
        {
            _process.StandardInput.Write($"{Header}{string.Join('\n', rows)}\n\n");
            _process.StandardInput.Flush();
            Header = "";
        }
        catch (IOException)
        {
            throw Ended();
        }

        while ((_process.StandardOutput.ReadLine() ?? throw Ended()) is { Length: > 0 } line)
        {
            Read(line.Split(',', StringSplitOptions.TrimEntries));
        }

        return default(Decision) with
        {
            LimbWanted = _velocities,
        };
    }

    public void Dispose()
    {
        _ending.Dispose();
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private void Read(string[] cells)
    {
        if (_columns is null)
        {
            _columns = [.. Limb.Names.Select(joint => Array.IndexOf(cells, $"velocity:{joint}"))];
            _columns =
                _columns.Max() >= 0
                    ? _columns
                    : throw new InputException(
                        $"{_name}: its header has no velocity",
                        "have it name columns such as velocity:wrist"
                    );
            return;
        }

        foreach ((int joint, int column) in _columns.Index().Where(each => each.Item >= 0))
        {
            string cell = cells.ElementAtOrDefault(column) ?? "";
            _velocities[joint] =
                float.TryParse(cell, CultureInfo.InvariantCulture, out float velocity) && float.IsFinite(velocity)
                    ? velocity
                    : throw new InputException(
                        $"{_name}: gave {InputException.Quote(cell)} for velocity:{Limb.Names[joint]}",
                        "have it give a number in every row"
                    );
        }
    }

    private InputException Ended()
    {
        _ending.Token.ThrowIfCancellationRequested();
        return new($"{_name}: ended before the test did", "have it answer every empty line with an empty line");
    }
}
