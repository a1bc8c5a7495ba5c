// Two MyoWare sensors on A0 and A1, for serial:///dev/PORT. See docs/devices/serial.md.
const unsigned long PERIOD_US = 10000;  // 100 samples a second
unsigned long sampled_us = 0;

void setup() { Serial.begin(115200); }

void loop() {
  if (micros() - sampled_us < PERIOD_US) return;
  sampled_us += PERIOD_US;
  Serial.print(analogRead(A0));
  Serial.print(',');
  Serial.println(analogRead(A1));
}
