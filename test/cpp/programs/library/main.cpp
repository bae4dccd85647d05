// Strings, streams, containers and algorithms.
#include <algorithm>
#include <fstream>
#include <functional>
#include <iomanip>
#include <iostream>
#include <list>
#include <map>
#include <memory>
#include <numeric>
#include <queue>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>
#include <iterator>
using namespace std;

struct Call { string number; int seconds; };
bool isShorter(const Call &a, const Call &b) { return a.seconds < b.seconds; }
ostream &operator<<(ostream &out, const Call &call) { return out << call.number << ':' << call.seconds; }
ostream &tab(ostream &out) { return out << '\t'; }
struct Refused : runtime_error { Refused(const string &why) : runtime_error("refused: " + why) {} };
struct Tree { string name; vector<Tree *> children; };

template <class Container> void print(const Container &items) {
  for (typename Container::const_iterator at = items.begin(); at != items.end(); ++at) cout << *at << ' ';
  cout << '(' << items.size() << ')' << endl;
}

string trimmed(string text) {
  text.erase(0, text.find_first_not_of(" \t"));
  return text.erase(text.find_last_not_of(" \t") + 1);
}

void strings() {
  string word = trimmed("  año nuevo\t"), copy = word, dashes(3, '-');
  copy[0] = 'A';
  copy += '!';
  copy.insert(4, dashes).replace(0, 1, "<>").append("xyz", 2);
  cout << word << word.size() << ' ' << copy << ' ' << word.find('q') << ' ' << (word.rfind("n") == string::npos) << word.substr(1, 2) << endl;
  transform(copy.begin(), copy.end(), copy.begin(), ::toupper);
  copy.erase(remove(copy.begin(), copy.end(), '-'), copy.end());
  dashes += "ab";
  reverse(dashes.begin(), dashes.end());
  cout << dashes << copy << (copy < word) << ("z" < word) << (word.compare("a") > 0) << (int)word[1] << string(word.begin(), word.begin() + 1) << endl;
  printf("%s %d\n", (word + "/" + 'c').c_str(), (int)string("a\0b", 3).length());
  try { word.substr(40); } catch (const out_of_range &error) { cout << error.what() << endl; }
  try { throw Refused(word); } catch (exception &error) { cout << error.what() << endl; }
}

void streams() {
  cout << 1234.5678 << ' ' << 1e10 << ' ' << 0.1f << tab << hex << showbase << 255 << ' ' << -1 << ' ' << (short)-1 << dec << endl;
  cout << setw(8) << setfill('*') << internal << -42 << left << setw(6) << "ab" << right << setw(3) << 'c' << boolalpha << true << noboolalpha << endl;
  cout.precision(2);
  cout.setf(ios::fixed, ios::floatfield);
  cout << 2.675 << ' ' << scientific << uppercase << 1234.5 << nouppercase << showpos << 7 << noshowpos << 5000000000L << endl;
  istringstream in("12 -7 3.5e1x word 99999999999 rest of it\nlast");
  int a = 0, b = 0, large = 0; double real = 0; char letter = 0; string word, rest;
  in >> a >> b >> real >> letter >> word >> large;
  cout << a << b << real << letter << word << large << in.fail() << endl;
  in.clear();
  while (getline(in >> ws, rest)) cout << '[' << rest << ']' << in.eof();
  stringstream both;
  both << 17 << ' ' << "x";
  both >> a;
  cout << a << both.str() << endl;
  { ofstream file("calls.txt"); file << "one,1\ntwo,2\n"; }
  ofstream("calls.txt", ios::app).write("three,3", 7);
  ifstream file("calls.txt"), none("none.txt");
  char name[8];
  while (file.getline(name, sizeof name, ',') && file >> a) cout << name << a << file.get() << ' ';
  cout << !none << none.is_open() << endl;
}

void containers() {
  vector<Call> calls;
  for (int at = 0; at < 40; at++) { Call call = { string(1, 'a' + at % 26), at * 7 % 5 }; calls.push_back(call); }
  vector<Call> stable(calls);
  sort(calls.begin(), calls.end(), isShorter);
  stable_sort(stable.begin(), stable.end(), isShorter);
  print(calls); print(stable);
  cout << *max_element(calls.begin(), calls.end(), isShorter) << calls.capacity() << endl;

  vector<int> numbers(3, 7);
  int more[] = { 5, 1, 5, 9 };
  numbers.insert(numbers.begin() + 1, more, more + 4);
  numbers.erase(numbers.begin());
  numbers.resize(8);
  sort(numbers.rbegin(), numbers.rend());
  numbers.erase(unique(numbers.begin(), numbers.end()), numbers.end());
  copy(numbers.begin(), numbers.end(), ostream_iterator<int>(cout, ","));
  cout << accumulate(numbers.begin(), numbers.end(), 0) << count_if(more, more + 4, bind2nd(greater<int>(), 4)) << (&numbers[0])[1] << endl;
  try { numbers.at(50); } catch (out_of_range &error) { cout << error.what() << endl; }
  vector<vector<string> > grid(2, vector<string>(2, "x"));
  grid[1][0] += "y";
  print(grid[0]); print(grid[1]);

  map<string, vector<int> > byName;
  byName["b"].push_back(1); byName["a"].push_back(2); byName["b"].push_back(3);
  for (map<string, vector<int> >::reverse_iterator at = byName.rbegin(); at != byName.rend(); ++at) cout << at->first << at->second.size();
  multimap<int, string, greater<int> > ranks;
  ranks.insert(make_pair(1, "x")); ranks.insert(make_pair(2, "y")); ranks.insert(pair<const int, string>(1, "z"));
  cout << ranks.count(1) << ranks.equal_range(1).first->second << ranks.erase(2) << ranks.begin()->second << endl;
  set<int> kept;
  for (int at = 0; at < 200; at++) kept.insert(at * 37 % 101);
  for (int at = 0; at < 90; at++) kept.erase(at * 53 % 101);
  print(kept);
  cout << *kept.lower_bound(50) << kept.insert(*kept.begin()).second << *--kept.end() << endl;

  list<string> words;
  words.push_back("pear"); words.push_front("fig"); words.push_back("fig"); words.push_back("apple");
  list<string> others = words;
  words.sort(); words.unique(); others.remove("fig"); others.reverse();
  words.splice(words.begin(), others);
  print(words);
  queue<int> waiting;
  waiting.push(1); waiting.push(2); waiting.pop();
  auto_ptr<Tree> root(new Tree), taken;
  root->children.push_back(root.get());
  root->name = "root";
  taken = root;
  cout << waiting.front() << (root.get() == 0) << taken->children.back()->name << endl;
}

void countedBytes() {
  string text = "hello";
  text.replace(1, 2, "XYZW", 3);
  text.insert(1, "abc", 2);
  text.insert(0, string("1234"), 1, 2);
  text.replace(0, 1, string("789"), 1, 5);
  cout << text << text.compare(0, 2, "89z", 2) << endl;
  try { text.insert(50, "abc"); } catch (out_of_range &error) { cout << error.what() << endl; }
  try { text.append(text, 50, 1); } catch (out_of_range &error) { cout << error.what() << endl; }
  istringstream in("ab");
  in.ignore();
  in.peek();
  cout << in.gcount() << endl;
  istringstream truths("true false tree");
  for (bool truth; truths >> boolalpha >> truth;) cout << truth;
}

void pointersIntoStrings() {
  string number = "12x", word = "x", twin = word;
  char *end;
  strtol(number.c_str(), &end, 10);
  cout << end - number.c_str() << (end == number.c_str() + 2) << string(number.c_str(), (const char *)end);
  strtod(word.c_str(), &end);
  cout << (end == word.c_str()) << (word.c_str() == word.c_str()) << (word.c_str() == twin.c_str()) << endl;
}

void growingFile() {
  ofstream log("growing.txt");
  ifstream tail("growing.txt");
  cout << tail.get();
  log << "a" << endl;
  tail.clear();
  cout << tail.get() << endl;
}

int main() {
  growingFile();
  pointersIntoStrings();
  countedBytes();
  strings();
  streams();
  containers();
  vector<int>().at(0);
  puts("never");
}
