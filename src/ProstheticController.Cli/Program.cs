using System.CommandLine;
using System.Runtime.InteropServices;
using ProstheticController.Cli.Verbs;
using ProstheticController.Service.Power;

namespace ProstheticController.Cli;

internal static class Program
{
    private const int BadInput = 2;
    private const int Interrupted = 130;

    private static readonly PosixSignal[] StopSignals =
    [
        PosixSignal.SIGINT,
        PosixSignal.SIGTERM,
        PosixSignal.SIGHUP,
        PosixSignal.SIGQUIT,
    ];

    private static async Task<int> Main(string[] args)
    {
        RootCommand root = new("A myoelectric controller: decodes EMG and drives a prosthesis.")
        {
            RunVerb.Create(),
            SetupVerb.Create(),
            StatusVerb.Create(),
            StopVerbs.Stop(),
            StopVerbs.Arm(),
            OpenVerb.Create(),
            GetVerb.Create(),
            SetVerb.Create(),
            PairVerb.Create(),
            CalibrateVerb.Create(),
            ForgetVerb.Create(),
            UsageVerb.Create(),
            BackupVerbs.Backup(),
            BackupVerbs.Restore(),
            RecordVerb.Create(),
            InspectVerb.Create(),
            ConvertVerb.Create(),
            ExportVerb.Create(),
            FitVerb.Create(),
            ReplayVerb.Create(),
            EvaluateVerb.Create(),
            FaultsVerb.Create(),
            FittsVerb.Create(),
            TacVerb.Create(),
            FragileVerb.Create(),
            LatencyVerb.Create(),
            SimulateVerb.Create(),
            EmulateVerb.Create(),
            DoctorVerb.Create(),
            SafeOffVerb.Create(),
        };

        // Without this, a path that begins with @ would be read as a file of arguments.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            return Refuse(Usage.Explain(parsed));
        }

        // The first signal asks the verb to end cleanly. A second one, for a verb that is stuck, is not caught.
        using var stop = new CancellationTokenSource();
        PosixSignalRegistration[] handlers =
        [
            .. StopSignals.Select(signal => PosixSignalRegistration.Create(signal, context =>
                {
                    context.Cancel = !stop.IsCancellationRequested;
                    stop.Cancel();
                })),
        ];

        try
        {
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                stop.Token
            );
        }
        catch (InputException error)
        {
            return Refuse(error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Refuse(
                $"{error.Message.TrimEnd('.')}; check free space and permissions, also in {Path.GetTempPath()}"
            );
        }
        catch (EmptyBatteryException error)
        {
            Terminal.Say(error.Message);
            return EmptyBatteryException.ExitCode;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Interrupted;
        }
        finally
        {
            Array.ForEach(handlers, handler => handler.Dispose());
        }
    }

    private static int Refuse(string message)
    {
        Terminal.Say(message);
        return BadInput;
    }
}
