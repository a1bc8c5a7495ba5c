/*
 * Preloaded into the program under test, this answers the kernel's GPIO and I2C ioctls from plain files, so that
 * libgpiod and System.Device.Gpio run unchanged above it.
 *
 *   $BOARD/gpio/N    the level of line N, "0" or "1"; locked while a program has the line
 *   /dev/i2c-1       the 256 registers of a PCA9685 at 0x40; an empty file is an unplugged board
 *   /sys/class/pwm/failing   while it exists, no duty cycle can be written
 *   $BOARD/log       in order of time, every level and PWM attribute that the program writes
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { PATH_SIZE = 512, MODE1 = 0x00, ALL_OFF_HIGH = 0xFD, PRESCALE = 0xFE, AUTO_INCREMENT = 0x20, SLEEP = 0x10 };

static int fail(int error)
{
    errno = error;
    return -1;
}

static int open_on_board(const char *name, int flags)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", getenv("BOARD"), name);
    return open(path, flags | O_CREAT | O_CLOEXEC, 0644);
}

/* Every write of the program passes here: .NET writes files with pwrite64, and so do the lines below. */
ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset)
{
    char link[32];
    char path[PATH_SIZE] = {0};
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    if (readlink(link, path, sizeof path - 1) > 0 && (strstr(path, "/gpio/") || strstr(path, "/pwmchip"))) {
        if (strstr(path, "duty_cycle") && access("/sys/class/pwm/failing", F_OK) == 0) {
            return fail(EIO);
        }
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        int log = open_on_board("log", O_WRONLY | O_APPEND);
        dprintf(log, "%.4f %s %.*s\n", now.tv_sec + now.tv_nsec / 1e9, path, (int)count, (const char *)bytes);
        close(log);
    }
    return syscall(SYS_pwrite64, file, bytes, count, offset);
}

static int set_level(int line, int high)
{
    return pwrite64(line, high ? "1" : "0", 1, 0) == 1 ? 0 : -1;
}

static int get_level(int line, struct gpiohandle_data *data)
{
    /* An input that nothing drives is pulled up. */
    char level = '1';
    if (pread(line, &level, 1, 0) < 0 || level == 'x') {
        return fail(EIO);
    }
    data->values[0] = level == '1';
    return 0;
}

static int request_line(struct gpiohandle_request *request)
{
    char name[32];
    snprintf(name, sizeof name, "gpio/%u", request->lineoffsets[0]);
    request->fd = open_on_board(name, O_RDWR);
    if (flock(request->fd, LOCK_EX | LOCK_NB) != 0) {
        close(request->fd);
        return fail(EBUSY);
    }
    return (request->flags & GPIOHANDLE_REQUEST_OUTPUT) ? set_level(request->fd, request->default_values[0]) : 0;
}

static int store(int board, unsigned char *registers, int at, unsigned char value)
{
    if (at == ALL_OFF_HIGH) {
        for (int off_high = 9; off_high < 9 + 4 * 16; off_high += 4) {
            store(board, registers, off_high, value);
        }
        return 0;
    }
    if (at == PRESCALE && !(registers[MODE1] & SLEEP)) {
        return 0;
    }
    registers[at] = value;
    return pwrite64(board, &value, 1, at) == 1 ? 0 : -1;
}

static int transfer(int board, const struct i2c_rdwr_ioctl_data *transfers)
{
    unsigned char registers[256];
    unsigned char at = 0;
    if (transfers->msgs[0].addr != 0x40 || pread(board, registers, sizeof registers, 0) != sizeof registers) {
        return fail(EREMOTEIO);
    }
    for (unsigned i = 0; i < transfers->nmsgs; i++) {
        const struct i2c_msg *message = &transfers->msgs[i];
        int reads = message->flags & I2C_M_RD;
        at = reads ? at : message->buf[0];
        for (int byte = reads ? 0 : 1; byte < message->len; byte++) {
            if (reads) {
                message->buf[byte] = registers[at];
            } else if (store(board, registers, at, message->buf[byte]) != 0) {
                return -1;
            }
            at += (registers[MODE1] & AUTO_INCREMENT) != 0;
        }
    }
    return (int)transfers->nmsgs;
}

int ioctl(int file, unsigned long request, void *argument)
{
    switch ((unsigned)request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        *(struct gpiochip_info *)argument = (struct gpiochip_info){"gpiochip0", "pinctrl-rp1", 54};
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_line(argument);
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        return get_level(file, argument);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_level(file, ((const struct gpiohandle_data *)argument)->values[0]);
    case I2C_FUNCS:
        *(unsigned *)argument = I2C_FUNC_I2C;
        return 0;
    case I2C_RDWR:
        return transfer(file, argument);
    default:
        return (int)syscall(SYS_ioctl, file, request, argument);
    }
}

/* .NET looks ioctl up in libc by name, which preloading alone does not catch. */
void *dlsym(void *library, const char *name)
{
    void *(*real)(void *, const char *) = (void *(*)(void *, const char *))dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    void *found = real(library, name);
    return found && strcmp(name, "ioctl") == 0 ? (void *)ioctl : found;
}
