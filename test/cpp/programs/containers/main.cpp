// Containers that become arrays, lists and sorted maps, and near misses that must not.
#include <algorithm>
#include <iostream>
#include <list>
#include <map>
#include <set>
#include <stdexcept>
#include <string.h>
#include <string>
#include <vector>
using namespace std;

struct Call { string number; int seconds; };
bool isShorter(const Call &a, const Call &b) { return a.seconds < b.seconds; }

class Route {
public:
  string from, to;
  bool operator<(const Route &other) const { return from < other.from || (from == other.from && to < other.to); }
};

class Tariff {
public:
  Tariff() : price(1.5) {}
  ~Tariff() {}
  double price;
  vector<unsigned char> days;
};

struct Account { virtual ~Account() {} virtual int due() const { return 1; } };
struct Premium : Account { int due() const { return 9; } };

int total(const vector<int> &numbers) {
  int sum = 0;
  for (vector<int>::const_iterator at = numbers.begin(); at != numbers.end(); ++at) sum += *at;
  return sum;
}

void bump(int &number) { number++; }

void vectors() {
  vector<int> numbers(3, 7), copy;
  for (int at = 0; at < 30; at++) numbers.push_back(at * 17 % 13);
  numbers[0] = numbers[4] + 1;
  numbers[1] += numbers.back();
  bump(numbers[2]);
  copy = numbers;
  sort(numbers.begin(), numbers.end());
  for (vector<int>::iterator at = numbers.begin(); at != numbers.end();) {
    if (*at % 2) at = numbers.erase(at);
    else *at++ *= 3;
  }
  numbers.insert(numbers.begin() + 1, 99);
  vector<int>::iterator found = find(numbers.begin(), numbers.end(), 99);
  cout << total(numbers) << ' ' << total(copy) << ' ' << found - numbers.begin() << numbers.front() << numbers.size() << endl;
  try { numbers.at(500) = 1; } catch (out_of_range &error) { cout << error.what() << endl; }
  numbers.clear();
  cout << numbers.empty() << endl;

  vector<Call> calls;
  for (int at = 0; at < 40; at++) { Call call = { string(1, 'a' + at % 26), at * 7 % 5 }; calls.push_back(call); call.seconds = -1; }
  sort(calls.begin(), calls.end(), isShorter);
  for (vector<Call>::iterator call = calls.begin(); call != calls.end(); ++call) cout << call->number << call->seconds;
  cout << endl;

  vector<vector<string> > grid(2, vector<string>(2, "x"));
  grid[1][0] += "y";
  cout << grid[0][0] << grid[1][0] << endl;

  vector<Account *> accounts;
  accounts.push_back(new Account);
  accounts.push_back(new Premium);
  for (size_t at = 0; at < accounts.size(); at++) { cout << accounts[at]->due(); delete accounts[at]; }
  cout << endl;
}

void maps() {
  map<string, int> counts;
  counts["pear"] = 2;
  counts["fig"]++;
  counts["apple"] += counts["pear"];
  cout << counts.insert(make_pair("fig", 7)).second << counts.count("plum") << counts.erase("pear") << endl;
  for (map<string, int>::iterator it = counts.begin(); it != counts.end(); ++it) cout << it->first << '=' << it->second << ' ';
  map<string, int>::iterator found = counts.find("fig");
  if (found != counts.end()) cout << (*found).second << endl;

  map<Route, Tariff> tariffs;
  Route route;
  route.from = "b";
  tariffs[route].days.push_back(255);
  tariffs[route].days[0]++;
  route.from = "a";
  Tariff tariff = tariffs[route];
  tariff.price = 4;
  route.to = "c";
  pair<map<Route, Tariff>::iterator, bool> added = tariffs.insert(make_pair(route, tariff));
  map<Route, Tariff> before(tariffs);
  added.first->second.price++;
  for (map<Route, Tariff>::iterator it = before.begin(); it != before.end(); it++)
    cout << it->first.from << it->first.to << it->second.price << (it->second.days.empty() ? -1 : it->second.days[0]) << ' ';
  cout << added.second << tariffs[route].price << endl;

  multimap<long, string, greater<long> > ranks;
  for (long at = 0; at < 9; at++) ranks.insert(pair<long, string>(at % 3, string(1, 'a' + at)));
  typedef multimap<long, string, greater<long> >::iterator Rank;
  pair<Rank, Rank> ones = ranks.equal_range(1);
  for (; ones.first != ones.second; ++ones.first) cout << ones.first->second;
  cout << ranks.count(2) << ranks.begin()->second << (--ranks.end())->second << endl;

  set<int> kept;
  for (int at = 0; at < 200; at++) kept.insert(at * 37 % 101);
  for (set<int>::iterator it = kept.begin(); it != kept.end();) {
    if (*it % 7) kept.erase(it++);
    else ++it;
  }
  for (set<int>::iterator it = kept.begin(); it != kept.end(); ++it) cout << *it << ' ';
  cout << *kept.lower_bound(50) << endl;
}

void lists() {
  list<string> words;
  words.push_back("pear"); words.push_front("fig"); words.push_back("fig"); words.push_back("apple");
  list<string> others = words;
  words.sort(); others.remove("fig"); others.reverse(); words.pop_front();
  words.insert(++words.begin(), others.front());
  for (list<string>::iterator word = words.begin(); word != words.end(); ++word) cout << *word << ' ';
  cout << words.size() << others.back() << endl;
}

struct Point { int x; };
struct Packet { char code[4]; vector<float> levels; };

void nearMisses() {
  vector<short> samples(2, 1);
  memset(&samples[0], 1, 4);
  vector<long> spare, filled;
  spare.reserve(4);
  spare[2] = 7;
  cout << spare[2] << spare.size() << filled.size();
  vector<Point> points(2);
  points[1].x = 5;
  Point &first = points[0];
  reverse(points.begin(), points.end());
  vector<double> shares(2, 1.0);
  for (vector<double>::iterator share = shares.begin(); share != shares.end(); ++share) { shares[0] = 8; cout << *share; }
  Packet packet;
  memcpy(packet.code, "abcd", 4);
  packet.levels.push_back(0.1);
  Packet other = packet;
  other.levels[0] *= 3;
  cout << samples[1] << first.x << packet.levels[0] << other.levels[0] << other.code[3] << endl;
}

struct Kept { int id; };
struct Held { int id; };
struct Listed { int id; void enlist(list<Listed *> &all) { all.push_back(this); } };
struct Walked { int id; };
struct Holder { Held &held; Holder(Held &given) : held(given) {} };
Kept *kept;
void keep(Kept &given) { kept = &given; }
int second(Walked &first) { return (&first)[1].id; }
template <class T> void fillUp(vector<T> &all) { for (int id = 1; id <= 3; id++) { T one = {id}; all.push_back(one); } }

void referencesThatLeave() {
  vector<Kept> a; vector<Held> b; vector<Listed> c; vector<Walked> d;
  fillUp(a); fillUp(b); fillUp(c); fillUp(d);
  keep(a[0]);
  Holder holder(b[0]);
  list<Listed *> all;
  c[0].enlist(all);
  reverse(a.begin(), a.end()); reverse(b.begin(), b.end()); reverse(c.begin(), c.end());
  cout << kept->id << holder.held.id << all.front()->id << second(d[0]) << endl;
}

map<short, long> balances;
union Word { unsigned whole; short halves[2]; } word;
struct Wire { unsigned short length; } wire;
long afterSet(const long &balance) { balances[1] = 77; return balance; }
unsigned afterHalf(const unsigned &whole) { word.halves[0] = 9; return whole; }
int afterByte(const unsigned short &length, char *bytes) { bytes[0] = 3; return length; }

void referencesThatChange() {
  cout << afterSet(balances[1]) << ' ' << afterHalf(word.whole) << ' ' << afterByte(wire.length, (char *)&wire) << endl;
}

int main() {
  referencesThatLeave();
  referencesThatChange();
  vectors();
  maps();
  lists();
  nearMisses();
}
