using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace ProstheticController.Simulation.Emulators.Bluetooth;

/// <summary>A <c>dbus-daemon</c> of our own, which only this user can reach and which starts no services.</summary>
internal sealed class PrivateBus : IDisposable
{
    private readonly DirectoryInfo _folder;
    private readonly string _socket;
    private readonly Process _daemon;

    /// <param name="socket">Where to listen. If null, among the temporary files.</param>
    /// <exception cref="InputException">The place is taken or unusable, or the daemon is not installed.</exception>
    public PrivateBus(string? socket)
    {
        // The daemon would replace a socket that is there, even that of a bus in use.
        if (socket is "" || Path.Exists(socket))
        {
            throw new InputException($"{InputException.Quote(socket)} cannot become a bus", "name a path that is free");
        }

        _folder = Directory.CreateTempSubdirectory("prosthetic-bus-");
        _socket = Path.GetFullPath(socket ?? Path.Combine(_folder.FullName, "socket"));
        Address = $"unix:path={Escape(_socket)}";
        try
        {
            _daemon = StartDaemon();
        }
        catch (InputException)
        {
            _folder.Delete(recursive: true);
            throw;
        }
    }

    /// <summary>Needs no quoting in a shell.</summary>
    public string Address { get; }

    public void Dispose()
    {
        if (Directory.Exists(_folder.FullName))
        {
            _daemon.Kill();
            _daemon.WaitForExit();
            _daemon.Dispose();
            File.Delete(_socket);
            _folder.Delete(recursive: true);
        }
    }

    private Process StartDaemon()
    {
        // Tmds.DBus.Protocol takes each escaped byte of an address for a whole character.
        if (!Ascii.IsValid(_socket))
        {
            throw new InputException($"{_socket}: cannot become a bus", "name a path in plain ASCII with --at");
        }

        string config = Path.Combine(_folder.FullName, "bus.conf");
        File.WriteAllText(
            config,
            $"""
            <busconfig>
              <listen>{Address}</listen>
              <auth>EXTERNAL</auth>
              <policy context="default">
                <allow own="*"/>
                <allow send_destination="*"/>
                <allow receive_sender="*"/>
              </policy>
            </busconfig>
            """
        );
        var start = new ProcessStartInfo("dbus-daemon", [$"--config-file={config}", "--nofork", "--print-address"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        Process daemon;
        try
        {
            daemon = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException("dbus-daemon cannot be started", "install the package of that name", error);
        }

        // It prints its address once it is listening.
        if (daemon.StandardOutput.ReadLine() is not null)
        {
            return daemon;
        }

        using (daemon)
        {
            string cause = daemon.StandardError.ReadToEnd().Split(": ")[^1].Trim();
            throw new InputException(
                $"{_socket}: cannot become a bus ({cause})",
                "name a short path in a folder of yours"
            );
        }
    }

    private static string Escape(string path) =>
        string.Concat(path.Select(c => char.IsAsciiLetterOrDigit(c) || "/-_.".Contains(c) ? $"{c}" : $"%{(int)c:x2}"));
}
