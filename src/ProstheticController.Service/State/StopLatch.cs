using ProstheticController.Control.Loop;

namespace ProstheticController.Service.State;

/// <summary>Keeps a stop over a crash, so that a restart that nobody asked for cannot arm the limb.</summary>
internal sealed class StopLatch
{
    private const string FileName = "stopped";

    private readonly StateFolder _folder;
    private readonly ControlLoop _loop;
    private bool _isKept;

    public StopLatch(StateFolder folder, ControlLoop loop)
    {
        (_folder, _loop, _isKept) = (folder, loop, File.Exists(folder[FileName]));
        if (_isKept)
        {
            loop.Stop();
        }
    }

    /// <summary>Brings the file up to date.</summary>
    public void Follow() => Keep(_loop.IsStopped);

    /// <summary>After a clean exit, the next start is somebody's decision.</summary>
    public void Release() => Keep(false);

    /// <summary>A disk that fails must not end control, and is reported by whatever else needs it.</summary>
    private void Keep(bool isStopped)
    {
        if (isStopped != _isKept)
        {
            _isKept = isStopped;
            try
            {
                if (isStopped)
                {
                    _folder.WriteText(FileName, "");
                }
                else
                {
                    File.Delete(_folder[FileName]);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException) { }
        }
    }
}
