// Classes with plain fields, references that are values, and near misses of both.
#include <iostream>
#include <sstream>
#include <string.h>
#include <string>
using namespace std;

class Customer {
  string name;
  int credit;
  bool isBarred;
  Customer *referrer;

public:
  Customer(const string &name, const int &credit) : name(name), credit(credit), isBarred(false), referrer(0) {}
  const string &getName() const { return name; }
  void setName(const string &given) { name = given; }
  void refer(Customer *other) { other->referrer = this; }
  bool canCall() const { return !isBarred && credit > 0; }
  string &nameToChange() { return name; }
  string describe() const { return referrer ? name + " by " + referrer->getName() : name; }
};

class Charge {
public:
  Charge(double base) : base(base) {}
  virtual ~Charge() {}
  virtual double amount(const int &units) const { return base * units; }

protected:
  double base;
};

class Roaming : public Charge {
public:
  Roaming(double base, const char *code) : Charge(base) { strncpy(zone, code, 3); zone[3] = 0; }
  double amount(const int &units) const { return Charge::amount(units) + strlen(zone); }
  char zone[4];
};

struct Logger {
  Logger() { cout << kind(); }
  virtual string kind() const { return "base"; }
};
struct FileLogger : Logger {
  ostringstream lines;
  FileLogger() { lines << kind(); }
  string kind() const { return "file"; }
};

struct Channel { virtual void put(char *) {} virtual ~Channel() {} };
void skip(char *&text) { text++; }
struct Console : Channel { void put(char *text) { skip(text); cout << text; } };
struct Label { char *text; Label(const char *given) : text(new char[strlen(given) + 1]) { strcpy(text, given); } Label() : text(0) {} };
struct Refusal { string why; Refusal(const string &why) : why(why) {} ~Refusal() { cout << '~'; } };

struct Point { int x, y; Point() { memset(this, 0, sizeof *this); } };
struct Line { Point ends[2]; unsigned char shade; };

int level = 1;
string title = "old";
int raised(const int &by) { level += by; return by; }
void renamed(const string &was) { title = "new"; cout << was; }
void appended(string &text, const string &more) { text += more; text += more; }
void extended(string &text) { text += "!"; }
int sumOf(const int &a, int b) { return a + b; }
const int &larger(const int &a, const int &b) { return a < b ? b : a; }

void refuse(char *reason) { strcpy(reason, "no credit"); throw 1; }

void filledThenThrown() {
  char reason[12] = "none";
  try { refuse(reason); } catch (int) { cout << reason << endl; }
}

struct Token { int kind; Token() : kind(1) {} };
struct Frame { short length; Frame() : length(1) {} } frame;
bool isItself(Token copy, const Token &other) { return &copy == &other; }
int lengthBefore(Frame copy, char *bytes) { bytes[0] = 7; return copy.length; }

void copiesThatShow() {
  Token token;
  cout << isItself(token, token) << lengthBefore(frame, (char *)&frame) << endl;
}

int main() {
  copiesThatShow();
  filledThenThrown();
  Customer ann("Ann", 5), bob("Bob", 0);
  ann.refer(&bob);
  ann.setName(bob.getName() + "by");
  ann.nameToChange() += "!";
  const string &kept = bob.getName();
  bob.setName("Rob");
  cout << bob.describe() << ann.canCall() << bob.canCall() << kept << endl;

  Charge *charges[] = { new Charge(2), new Roaming(3, "EUROPE") };
  for (int at = 0; at < 2; at++) cout << charges[at]->amount(at + 2) << (dynamic_cast<Roaming *>(charges[at]) != 0) << endl;
  cout << static_cast<Roaming *>(charges[1])->zone << sizeof(Point) << endl;
  FileLogger logger;
  cout << logger.lines.str() << endl;

  Label label("label"), none;
  cout << label.text << endl;
  Channel *channel = new Console;
  channel->put("-a"); channel->put("-b"); channel->put("-c");
  try { throw Refusal("late"); } catch (const Refusal &refusal) { cout << refusal.why; }

  Line line, other;
  line.ends[1].x = 4;
  line.shade = 255;
  other = line;
  other.shade++;
  cout << other.ends[1].x << (int)other.shade << endl;

  string text = "ab";
  int count = 1;
  cout << raised(level) << endl;
  renamed(title);
  appended(text, text);
  extended(text);
  cout << text << endl;
  cout << sumOf(count, 2) << larger(count, 3) << endl;
  if (title == "new") { renamed("x"); if (title == "old") cout << "never"; }
  cout << endl;
}
